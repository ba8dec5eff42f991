import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { freePort, LOOPBACK } from './ports';

/**
 * Stands before a plain IMAP port and behaves as NetEase's 163 does: it answers ID in full, and opens no folder until
 * it has had ID after the login. `commands` has the name of each command that it was sent.
 */
export async function startNetease(imapPort: number) {
  const commands: string[] = [];
  const sockets = new Set<Socket>();
  const proxy = {
    port: await freePort(),
    commands,
    /** Commands that match are refused. */
    refusing: undefined as RegExp | undefined,
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  const server = createServer((client) => {
    const upstream = connect(imapPort, LOOPBACK);
    for (const socket of [client, upstream]) sockets.add(socket.setNoDelay().on('error', () => {}));
    client.on('close', () => upstream.destroy());
    upstream.pipe(client);
    let [hasLoggedIn, isKnown] = [false, false];
    const lines = createInterface({ input: client, crlfDelay: Number.POSITIVE_INFINITY });
    lines
      .on('error', () => {})
      .on('line', (line) => {
        const [, tag, command = ''] = /^(\S+) ((?:UID )?\w+)/.exec(line) ?? [];
        if (command) commands.push(command);
        hasLoggedIn ||= command === 'LOGIN' || command === 'AUTHENTICATE';
        isKnown ||= command === 'ID' && hasLoggedIn;
        if (command === 'ID') client.write(`* ID ("name" "Imap" "vendor" "Mailtech")\r\n${tag} OK ID completed\r\n`);
        else if (/^(SELECT|EXAMINE)$/.test(command) && !isKnown)
          client.write(`${tag} NO ${command} Unsafe Login. Please contact support for help\r\n`);
        else if (proxy.refusing?.test(line)) client.write(`${tag} NO System busy\r\n`);
        else upstream.write(`${line}\r\n`);
      });
  });
  await once(server.listen(proxy.port, LOOPBACK), 'listening');
  return proxy;
}
