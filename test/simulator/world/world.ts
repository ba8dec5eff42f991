import { AssertionError } from 'node:assert';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { Broker } from './broker';
import { Injected } from './disk';
import { Outside } from './outside';
import { Processes } from './processes';
import { Steps } from './steps';
import { tasksOf } from './tasks';

export const MINUTE = 60_000;
const MOST_ROUNDS = 2000;
const MOST_TURNS = 100_000;

const DISK_FAULTS = {
  read: 'read failed',
  write: 'write failed',
  commit: 'commit failed',
  committed: 'commit reported as failed',
};

/** The three services, their clock and what lies between them. Nothing happens but in the turns that it gives. */
export class World {
  readonly steps = new Steps(this);
  readonly broker = new Broker(this);
  readonly outside = new Outside(this);
  readonly processes;
  /** How often each kind of thing happened. */
  readonly tally: Record<string, number> = {};
  /** Grows whenever a service's idle jobs may have work again. */
  readonly changes = {};
  /** While it is calm, nothing is made to fail. */
  calm = true;
  /** For what must hold at every moment. */
  afterCommit = (_service) => {};
  private tasks = [];
  private looking = false;
  private unexpected;

  constructor(
    readonly stage,
    readonly random,
    readonly weather,
    public nowMs,
    private readonly onTrace?,
  ) {
    this.processes = new Processes(this);
  }

  async start() {
    this.stage.run = this;
    this.note(() => `weather ${JSON.stringify(this.weather)}`);
    for (const name of SERVICES) {
      const disk = this.stage.disks[name];
      disk.wipe();
      disk.before = (moment) => {
        if (this.looking) return;
        if (moment === 'committed') {
          this.changed(name);
          this.afterCommit(name);
        }
        this.processes.requireAlive(name);
        if (this.strikes(this.weather[moment], DISK_FAULTS[moment])) this.processes.fail(name);
      };
    }
    await this.processes.restart(Infinity);
    this.requireNoErrors();
    this.tasks = this.processes.instances.flatMap((instance) => tasksOf(this, instance));
    this.calm = false;
  }

  timeAt = (name) => this.nowMs + this.weather.skewMs[name];
  page = (notice) => this.outside.page(notice);
  consumersOf = (topic) => SERVICES.filter((name) => this.processes.coreOf(name).consumes.has(topic));
  /** From a moment to some hours. */
  pause = () => this.random.between(0, this.random.pick([100, 10_000, 5 * MINUTE, 180 * MINUTE]));

  changed(service) {
    this.changes[service] = (this.changes[service] ?? 0) + 1;
  }

  onError(error) {
    if (!(error instanceof Injected)) this.unexpected ??= error;
  }

  requireNoErrors() {
    if (this.unexpected) throw this.unexpected;
  }

  note(line) {
    this.onTrace?.(`${new Date(this.nowMs + 480 * MINUTE).toISOString().slice(5, -1)} ${line()}`);
  }

  count(what) {
    this.tally[what] = (this.tally[what] ?? 0) + 1;
  }

  strikes(oneIn, what) {
    if (this.calm || this.steps.current?.spared || !oneIn || !this.random.oneIn(oneIn)) return false;
    this.count(what);
    this.note(() => `! ${what}`);
    return true;
  }

  /** Gives the services some turns. A step may still be in flight after them. */
  async churn(turns = this.random.between(0, this.weather.pace)) {
    if (this.steps.current) return this.steps.wait(turns);
    for (let turn = 0; turn < turns; turn++) await this.turn();
  }

  /** Does several things at once, each as a step, while the services go on. Returns what each returned. */
  async together(name, works) {
    const results = [];
    const { spared } = this.steps.current ?? {};
    const steps = works.map((work, index) =>
      this.steps.start(name, async () => {
        this.steps.current.spared = spared;
        results[index] = await work();
      }),
    );
    for (let turns = 0; steps.some(({ ended }) => !ended); turns++) {
      if (turns > MOST_TURNS) throw new AssertionError({ message: `${name} has no answer after ${turns} turns` });
      await this.churn(1);
    }
    return results;
  }

  /** Lets the steps in flight end. Then runs every job, with the clock stopped, until none has anything to do. */
  async drain() {
    while (!this.steps.idle) await this.steps.takeTurn();
    await this.processes.restart(Infinity);
    const tasks = this.tasks.filter(({ instance }) => instance.name === instance.service);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let busy = false;
      for (const task of tasks) busy = (await task.attempt()) || busy;
      this.requireNoErrors();
      if (!busy) return;
    }
    throw new AssertionError({ message: `the services are still busy after ${MOST_ROUNDS} rounds with no faults` });
  }

  /** Reads the stores as another process would, whether their services are up or not. */
  async aside(look) {
    this.looking = true;
    try {
      return await this.steps.withoutBreak(look);
    } finally {
      this.looking = false;
    }
  }

  /** One loop starts a step, and the steps in flight go on. Crashes and stalls come between turns. */
  private async turn() {
    const { random, weather, processes } = this;
    this.nowMs += random.pick([0, 0, 1, 700]);
    if (this.strikes(weather.crashes, 'crash between turns')) processes.crash(random.pick(processes.instances).process);
    if (this.strikes(weather.stalls, 'job stalled')) random.pick(this.tasks).stalledUntil = this.nowMs + this.pause();
    await processes.restart(this.nowMs);
    random.pick(this.tasks).start();
    await this.steps.takeTurn();
  }
}
