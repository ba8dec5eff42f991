import type { Peer } from '../../shared/platform/bus/in-process';
import type { Environment } from '../../shared/platform/runtime/environment';
import { Loop } from '../../shared/platform/runtime/loop';
import type { Background, Tasks } from '../../shared/platform/service/service';
import type { Entry } from './entries';
import type { Settings } from './environment';
import { type Wiring, wire } from './wiring';

/** Runs a service's background, on this thread or another, as the request thread sees it. */
export interface Runner {
  tasks: Tasks;
  /** Starts the jobs and consumers, once the service has an address. */
  begin(url: string): Promise<void>;
  /** Rejects unless Kafka can be used. */
  pingKafka(): Promise<void>;
  /** What has stopped for good and needs a restart. */
  faults(): Promise<string[]>;
  /** Waits for the running steps to finish. It still takes messages, since another service's step may be sending some. */
  stop(): Promise<void>;
}

/** Runs a service's jobs, relays and consumers on the calling thread. */
export class LocalRunner implements Runner {
  readonly tasks: Tasks;
  readonly loops: Loop[] = [];
  private wiring?: Promise<Wiring>;

  /** `peers` are all the services of the process, this one among them. */
  constructor(
    private readonly entry: Entry,
    private readonly background: Background,
    private readonly peers: readonly Peer[],
    private readonly env: Environment,
    private readonly settings: Settings,
  ) {
    this.tasks = background.tasks;
    background.store.commits.on('commit', (tables) => this.wake(tables));
  }

  async begin(): Promise<void> {
    const { background, env } = this;
    this.wiring = wire(this.entry, background, this.peers, env, this.settings);
    for (const [name, job] of Object.entries({ ...background.jobs, ...(await this.wiring).jobs }))
      this.loops.push(new Loop(job, env.log.child({ job: `${background.name} ${name}` })));
  }

  wake(tables: readonly string[]): void {
    for (const loop of this.loops) if (tables.includes(loop.job.table)) loop.wake();
  }

  async pingKafka(): Promise<void> {
    await (await this.wiring)?.ping();
  }

  async faults(): Promise<string[]> {
    return (await this.wiring)?.faults() ?? [];
  }

  async stop(): Promise<void> {
    const wiring = await this.wiring;
    await Promise.all(this.loops.map((loop) => loop.stop()));
    await wiring?.stop();
  }
}
