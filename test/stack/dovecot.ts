import { chownSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { run, unprivileged } from './command';
import { type Component, startComponent } from './daemon';
import { freePort, LOOPBACK } from './ports';

export interface Mailbox {
  user: string;
  password: string;
  /** The `TWINBOOK_MAIL_` variables that reach it over TLS. The lists of senders are left to the test. */
  variables: Record<string, string>;
  /** Puts a message in the mailbox, as if it had arrived at `at`. */
  deliver(message: Buffer | string, options?: { at?: Date; flags?: string[]; folder?: string }): Promise<void>;
  /** Does what a person's mail program might. */
  asOwner<T>(work: (client: ImapFlow) => Promise<T>): Promise<T>;
}

/** Its `port` is plain, and offers STARTTLS. */
export interface Dovecot extends Component {
  tlsPort: number;
  /** Its own certificate, which is for 127.0.0.1. */
  caFile: string;
  /** Any name has a mailbox, which starts empty. */
  mailbox(user: string): Mailbox;
}

const PASSWORD = 'SHOUQUANMA2718';
const install = 'apt-get install dovecot-imapd';
const PROGRAM = ['/usr/sbin/dovecot'].find(existsSync) ?? 'dovecot';

/** Every process runs as one user and without chroot, which is how Dovecot runs without root. */
const configuration = (folder: string, user: string, group: string, port: number, tlsPort: number) => `
base_dir = ${folder}/run
state_dir = ${folder}/state
log_path = /dev/stderr
protocols = imap
listen = ${LOOPBACK}
default_internal_user = ${user}
default_login_user = ${user}
default_internal_group = ${group}
first_valid_uid = 1
ssl_cert = <${folder}/cert.pem
ssl_key = <${folder}/key.pem
auth_failure_delay = 0
mail_location = maildir:~/mail
mail_fsync = never
passdb {
  driver = static
  args = password=${PASSWORD}
}
userdb {
  driver = static
  args = uid=${user} gid=${group} home=${folder}/home/%u
}
service anvil {
  chroot =
  unix_listener anvil-auth-penalty {
    mode = 0
  }
}
service imap-login {
  chroot =
  service_count = 0
  inet_listener imap {
    port = ${port}
  }
  inet_listener imaps {
    port = ${tlsPort}
  }
}
`;

export async function startDovecot(): Promise<Dovecot> {
  const [port, tlsPort] = [await freePort(), await freePort()];
  const component = await startComponent('Dovecot', async (folder) => {
    const user = await unprivileged('dovecot', install);
    if (user) chownSync(folder, user.uid, user.gid);
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -keyout key.pem -out cert.pem -subj /CN=dovecot -addext subjectAltName=IP:${LOOPBACK}`;
    await run({ file: 'openssl', args: request.split(' '), cwd: folder, user, install: 'apt-get install openssl' });
    const name = async (flag: string) => (await run({ file: 'id', args: [flag], user, install })).trim();
    const file = join(folder, 'dovecot.conf');
    writeFileSync(file, configuration(folder, await name('-un'), await name('-gn'), port, tlsPort));
    const command = { file: PROGRAM, args: ['-F', '-c', file], cwd: folder, user, install };
    return { command, port, ready: /starting up/, stopSignal: 'KILL' };
  });
  const caFile = join(dirname(component.logFile), 'cert.pem');

  function mailbox(user: string): Mailbox {
    async function asOwner<T>(work: (client: ImapFlow) => Promise<T>): Promise<T> {
      const [auth, tls] = [{ user, pass: PASSWORD }, { ca: readFileSync(caFile) }];
      const client = new ImapFlow({ host: LOOPBACK, port: tlsPort, secure: true, auth, tls, logger: false });
      await client.on('error', () => {}).connect();
      try {
        return await work(client);
      } finally {
        await client.logout();
      }
    }
    return {
      user,
      password: PASSWORD,
      variables: {
        TWINBOOK_MAIL_HOST: LOOPBACK,
        TWINBOOK_MAIL_PORT: String(tlsPort),
        TWINBOOK_MAIL_TLS_CA: caFile,
        TWINBOOK_MAIL_USER: user,
        TWINBOOK_MAIL_PASSWORD: PASSWORD,
      },
      asOwner,
      deliver: (message, { at, flags = [], folder = 'INBOX' } = {}) =>
        asOwner(async (client) => void (await client.append(folder, message, flags, at))),
    };
  }

  return {
    ...component,
    tlsPort,
    caFile,
    mailbox,
    async stop() {
      // Its children outlive a master that is killed alone.
      await component.kill();
      await component.stop();
    },
  };
}
