import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Receipt } from '../../../contracts/events/events';
import type { Side } from '../../../contracts/primitives';
import type { Batch, Fund } from '../data';

/** On `node:http`, which takes less of the cores that it shares with the service than `fetch` does. */
export class Client {
  private readonly agent = new Agent({ keepAlive: true });

  constructor(
    private readonly url: string,
    private readonly token: string,
  ) {}

  async open(method: string, path: string, body?: Buffer, type?: string): Promise<IncomingMessage> {
    const headers = { authorization: `Bearer ${this.token}`, ...(type && { 'content-type': type }) };
    const [answer] = await once(request(this.url + path, { method, headers, agent: this.agent }).end(body), 'response');
    return answer;
  }

  /** Any answer but a success is an error, so a refused read can never pass for a quick one. */
  async call(method: string, path: string, body?: Buffer, type?: string): Promise<string> {
    const answer = await this.open(method, path, body, type);
    const [content, status = 0] = [await text(answer), answer.statusCode];
    if (status >= 300) throw Object.assign(new Error(`${method} ${path} gave ${status}: ${content}`), { status });
    return content;
  }

  async get<T>(path: string): Promise<T> {
    return JSON.parse(await this.call('GET', path));
  }

  async setTerms({ fund, files }: Fund): Promise<void> {
    await this.call('PUT', `/v1/funds/${fund}/terms`, readFileSync(files.terms), 'application/json');
  }

  /** Posts batches in order, `atOnce` at a time. Every line must be accepted. */
  async send(side: Side, batches: readonly Batch[], atOnce = 1): Promise<void> {
    const waiting = batches.values();
    const sender = async () => {
      for (const { bytes, lines } of waiting) {
        const answer = await this.call('POST', `/v1/books/${side}/events`, bytes, 'application/x-ndjson');
        const { accepted }: Receipt = JSON.parse(answer);
        if (accepted !== lines) throw new Error(`The ${side}'s book accepted ${accepted} of ${lines}: ${answer}`);
      }
    };
    await Promise.all(Array.from({ length: atOnce }, sender));
  }

  close(): void {
    this.agent.destroy();
  }
}
