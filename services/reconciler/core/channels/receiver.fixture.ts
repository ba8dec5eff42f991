import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { AlertNotice } from '../../../../contracts/api/alerts';

export interface Received {
  url: URL;
  headers: IncomingHttpHeaders;
  body: string;
}
type Reply = [status: number, body?: string | object, headers?: Record<string, string>];
/** Returns nothing to take the response over. A throw is answered with a 400, as a broken rule. */
type Rules = (request: Received, response: ServerResponse) => Reply | undefined;

/** A loopback server for the length of `use`. */
export async function withReceiver<T>(rules: Rules, use: (origin: string, got: Received[]) => Promise<T>): Promise<T> {
  const got: Received[] = [];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url ?? '', 'http://127.0.0.1');
    const received = { url, headers: request.headers, body: await text(request) };
    got.push(received);
    let reply: Reply | undefined;
    try {
      reply = rules(received, response);
    } catch (error) {
      reply = [400, String(error)];
    }
    if (!reply) return;
    const [status, body = '', headers] = reply;
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, got);
  } finally {
    server.close().closeAllConnections();
  }
}

export const noticeWith = (changes: Partial<AlertNotice> = {}): AlertNotice => ({
  id: 'day/F1/2025-03-28',
  status: 'firing',
  severity: 'warning',
  reasons: ['nav-difference'],
  title: '稳健一号 differs by 0.0012',
  details: ['The price of 600519.SH differs'],
  funds: ['F1'],
  date: '2025-03-28',
  link: 'http://127.0.0.1:8080/funds/F1?date=2025-03-28&tab=breaks',
  startedAt: '2025-03-28T09:00:00.000Z',
  changedAt: '2025-03-28T09:05:00.000Z',
  ...changes,
});
