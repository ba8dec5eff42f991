import { ImapFlow } from 'imapflow';
import { messageOf } from '../../../../../shared/base/input-error';
import type { InboxMailbox } from '../../context/inbox-settings';

const CONNECT_MS = 15_000;
const SILENCE_MS = 30_000;

declare module 'imapflow' {
  interface ImapFlow {
    /** The library has this, but leaves it out of its types. */
    run(command: 'ID', about: ImapFlow['clientInfo']): Promise<unknown>;
  }
}

/** The server's own words if it refused, and otherwise the network's. A server may repeat what it was sent. */
export function reasonOf(error: unknown, { password }: InboxMailbox): string {
  const { responseText, code }: { responseText?: unknown; code?: unknown } = Object(error);
  return String(responseText || messageOf(error) || code)
    .replaceAll(password, '…')
    .trim();
}

/** Logs in, opens the folder so that nothing in it can change, and logs out after `work`. */
export async function withMailbox<T>(
  mailbox: InboxMailbox,
  work: (client: ImapFlow, uidValidity: string) => Promise<T>,
): Promise<T> {
  const { host, port, security, ca, user, password, folder } = mailbox;
  const client = new ImapFlow({
    host,
    port,
    secure: security === 'tls',
    doSTARTTLS: security === 'starttls',
    tls: { ca },
    auth: { user, pass: password },
    clientInfo: { name: 'Twinbook' },
    logger: false,
    disableAutoIdle: true,
    disableAutoEnable: true,
    disableCompression: true,
    connectionTimeout: CONNECT_MS,
    greetingTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
  });
  // A lost connection also fails the command in hand, which is where it is reported.
  client.on('error', () => {});
  const failure = (what: string, error: unknown) => new Error(`${host}:${port} ${what}: ${reasonOf(error, mailbox)}`);
  try {
    await client.connect().catch((error) => {
      if (!error?.authenticationFailed) throw failure('cannot be reached', error);
      throw failure(`refuses the login of ${user} (163 and QQ want the 授权码 in TWINBOOK_MAIL_PASSWORD)`, error);
    });
    // NetEase refuses to open a folder until it has had ID. The library sends it before the login, and after it only
    // if the server's first answer was nearly empty.
    await client.run('ID', client.clientInfo);
    const { uidValidity } = await client.mailboxOpen(folder, { readOnly: true }).catch((error) => {
      throw failure(`does not open the folder ${folder}`, error);
    });
    const result = await work(client, String(uidValidity));
    await client.logout().catch(() => {});
    return result;
  } finally {
    client.close();
  }
}
