import { createInterface } from 'node:readline';
import type { LiveUpdate } from '../../../contracts/api/live';
import type { DayStatus } from '../../../contracts/reports/fund-views';
import type { Client } from './client';

type Condition = (status: DayStatus) => boolean;

export const isReported: Condition = ({ report, stale }) => report !== undefined && !stale;
export const isPublished: Condition = (status) => isReported(status) && status.publication !== undefined;

const PATIENCE_MS = 1_800_000;
const LOOK_ANYWAY_MS = 1000;

/** Waits on the service's stream of updates, as polling would be either coarse or a load of its own. */
export class Watch {
  private readonly heard = new Map<string, number>();
  private waiting?: { fund: string; date: string; wake(): void };

  private constructor(private readonly client: Client) {}

  static async open(client: Client): Promise<Watch> {
    const watch = new Watch(client);
    const input = await client.open('GET', '/v1/stream');
    if (input.statusCode !== 200) throw new Error(`GET /v1/stream gave ${input.statusCode}`);
    createInterface({ input })
      .on('line', (line) => line.startsWith('data:') && watch.hear(JSON.parse(line.slice(5))))
      // A service that has died fails the next read.
      .on('error', () => {});
    return watch;
  }

  private hear({ kind, fund, date }: LiveUpdate): void {
    if (kind === 'day') this.heard.set(`${fund} ${date}`, performance.now());
    const { waiting } = this;
    if (waiting && waiting.fund === fund && (date === undefined || date === waiting.date)) waiting.wake();
  }

  /** When the service last announced a change to this day. */
  heardAt(fund: string, date: string): number {
    const at = this.heard.get(`${fund} ${date}`);
    if (at === undefined) throw new Error(`The stream never announced ${fund}'s day ${date}`);
    return at;
  }

  /** For one caller at a time. */
  async until(fund: string, date: string, condition: Condition): Promise<DayStatus> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
      const woken = new Promise<void>((wake) => {
        this.waiting = { fund, date, wake };
        setTimeout(wake, LOOK_ANYWAY_MS).unref();
      });
      const status = await this.client.get<DayStatus>(`/v1/funds/${fund}/days/${date}/status`).catch((error) => {
        if (error.status !== 404) throw error;
      });
      if (status && condition(status)) return status;
      await woken;
    }
    throw new Error(`Gave up on ${fund}'s day ${date}: ${await this.client.call('GET', `/v1/funds/${fund}`)}`);
  }

  /** Returns when the last of them was announced, so the reads that confirm it are not timed. */
  async untilAll(funds: readonly { fund: string }[], date: string, condition: Condition): Promise<number> {
    // The last to be sent is likely the last to be done, so few reads fall within the work.
    for (const { fund } of funds.toReversed()) await this.until(fund, date, condition);
    // An announcement may be a moment behind what it announces.
    await new Promise((resolve) => setTimeout(resolve, 100));
    return Math.max(...funds.map(({ fund }) => this.heardAt(fund, date)));
  }
}
