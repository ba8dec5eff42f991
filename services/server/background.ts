import type { Peer } from '../../shared/platform/bus/in-process';
import { Loop } from '../../shared/platform/service/loop';
import type { Core, Environment, Tasks } from '../../shared/platform/service/service';
import type { Settings } from './environment';
import { type Wiring, wire } from './wiring';

/** All that a service does apart from its routes, as the request thread sees it. */
export interface Background {
  tasks: Tasks;
  /** Starts the jobs and consumers, once the service has an address. */
  begin(url: string): Promise<void>;
  /** Rejects unless Kafka can be used. */
  pingKafka(): Promise<void>;
  /** What has stopped for good and needs a restart. */
  faults(): Promise<string[]>;
  /** Lets the steps in hand finish. It still takes messages, since another service's step may be sending some. */
  stop(): Promise<void>;
}

/** Runs a service's jobs, relays and consumers on the calling thread. */
export class Runner implements Background {
  readonly tasks: Tasks;
  readonly loops: Loop[] = [];
  private wiring?: Promise<Wiring>;

  /** `peers` are all the services of the process, this one among them. */
  constructor(
    private readonly core: Core,
    private readonly peers: readonly Peer[],
    private readonly env: Environment,
    private readonly settings: Settings,
  ) {
    this.tasks = core.tasks;
    core.store.commits.on('commit', (tables) => this.wake(tables));
  }

  async begin(): Promise<void> {
    const { core, env } = this;
    this.wiring = wire(core, this.peers, env, this.settings);
    for (const [name, job] of Object.entries({ ...core.jobs, ...(await this.wiring).jobs }))
      this.loops.push(new Loop(job, env.log.child({ job: `${core.name} ${name}` })));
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
