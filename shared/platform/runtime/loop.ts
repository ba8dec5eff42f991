import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Job } from './job';

/** How often an idle loop looks for work that another instance made, or that time has made due. */
const IDLE_MS = 500;
const MAX_BACKOFF_MS = 5000;

/** Repeats a step while it finds work, then sleeps until woken. A step that throws is tried again later. */
export class Loop {
  private stopping = false;
  private woken = false;
  private interrupt?: () => void;
  /** Whether the last step, begun after the last wake, found nothing to do. */
  private idle = false;
  private readonly finished: Promise<void>;

  constructor(
    readonly job: Job,
    private readonly log: Logger,
  ) {
    this.finished = this.run();
  }

  /** Resolves once all the loops are idle together. */
  static async drain(loops: readonly Loop[]): Promise<void> {
    for (const loop of loops) loop.wake();
    while (!loops.every((loop) => loop.idle || loop.stopping)) await setTimeout(5);
  }

  wake(): void {
    this.woken = true;
    this.idle = false;
    this.interrupt?.();
  }

  /** Lets the step in hand finish. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.wake();
    await this.finished;
  }

  private async run(): Promise<void> {
    for (let failures = 0; !this.stopping; await setImmediate()) {
      this.woken = false;
      this.idle = false;
      try {
        if (!(await this.job()) && !this.woken) await this.rest();
        failures = 0;
      } catch (err) {
        this.log.error({ err }, 'a background step failed, and will be tried again');
        const untilMs = Date.now() + Math.min(100 * 2 ** failures++, MAX_BACKOFF_MS);
        while (!this.stopping && Date.now() < untilMs) await setTimeout(50);
      }
    }
  }

  private rest(): Promise<void> {
    this.idle = true;
    return new Promise((resolve) => {
      const timer = globalThis.setTimeout(resolve, IDLE_MS);
      this.interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
