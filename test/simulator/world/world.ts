import { AssertionError } from 'node:assert';
import { inProcess, peerOf } from '../../../shared/bus/in-process';
import { relay } from '../../../shared/bus/outbox';
import { SERVICES } from '../../../shared/service/service';
import { Broker, describe } from './broker';
import { Injected } from './disk';
import { Outside } from './outside';
import { weatherOf } from './weather';

export const MINUTE = 60_000;
const MOST_ROUNDS = 2000;

const DISK_FAULTS = {
  read: 'read failed',
  write: 'write failed',
  commit: 'commit failed',
  committed: 'commit reported as failed',
};

/** The three services, their clock and what lies between them. Nothing happens but the one step that it awaits. */
export class World {
  readonly weather;
  readonly broker = new Broker(this);
  readonly outside = new Outside(this);
  /** How often each kind of thing happened. */
  readonly tally: Record<string, number> = {};
  /** While it is calm, nothing is made to fail. */
  calm = true;
  private readonly services = {};
  /** The services that have crashed, and when each is started again. */
  private readonly down = new Map();
  private tasks = [];
  private readonly commits = {};
  private looking = false;
  private unexpected;

  constructor(
    readonly stage,
    readonly random,
    public nowMs,
    private readonly onTrace?,
  ) {
    this.weather = weatherOf(random);
  }

  async start() {
    this.stage.run = this;
    this.note(() => `weather ${JSON.stringify(this.weather)}`);
    for (const name of SERVICES) {
      const disk = this.stage.disks[name];
      disk.wipe();
      disk.before = (moment) => {
        if (this.looking) return;
        if (moment === 'committed') this.commits[name] = (this.commits[name] ?? 0) + 1;
        this.requireUp(name);
        if (this.strikes(this.weather[moment], DISK_FAULTS[moment])) this.fail(name);
      };
      this.services[name] = await this.stage.boot(name);
      this.tasks.push(...this.tasksOf(name));
    }
    this.calm = false;
  }

  timeAt = (name) => this.nowMs + this.weather.skewMs[name];
  page = (notice) => this.outside.page(notice);
  consumersOf = (topic) => SERVICES.filter((name) => this.services[name].consumes.has(topic));
  /** From a moment to some hours. */
  pause = () => this.random.between(0, this.random.pick([100, 10_000, 5 * MINUTE, 180 * MINUTE]));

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
    if (this.calm || !oneIn || !this.random.oneIn(oneIn)) return false;
    this.count(what);
    this.note(() => `! ${what}`);
    return true;
  }

  /** Steps in any order, with crashes and stalls between them. */
  async churn(steps = this.random.between(0, this.weather.pace)) {
    const { random, weather } = this;
    for (let step = 0; step < steps; step++) {
      this.nowMs += random.pick([0, 0, 1, 700]);
      if (this.strikes(weather.crashes, 'crash between steps')) this.crash(random.pick(SERVICES));
      if (this.strikes(weather.stalls, 'job stalled')) random.pick(this.tasks).stalledUntil = this.nowMs + this.pause();
      for (const [name, untilMs] of this.down) if (untilMs <= this.nowMs) await this.restart(name);
      const task = random.pick(this.tasks);
      if (!this.down.has(task.service) && task.stalledUntil <= this.nowMs) await this.attempt(task);
    }
  }

  /** Runs every job, with the clock stopped, until none has anything to do. */
  async drain() {
    for (const [name] of this.down) await this.restart(name);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let busy = false;
      for (const task of this.tasks) busy = (await this.attempt(task)) || busy;
      if (!busy) return;
    }
    throw new AssertionError({ message: `the services are still busy after ${MOST_ROUNDS} rounds with no faults` });
  }

  /** Reads the stores as another process would, whether their services are up or not. */
  async aside(look) {
    this.looking = true;
    try {
      return await look();
    } finally {
      this.looking = false;
    }
  }

  async restart(name) {
    if (!this.down.delete(name)) return;
    this.note(() => `${name} starts`);
    try {
      this.services[name] = await this.stage.boot(name);
    } catch (error) {
      this.onError(error);
      this.crash(name);
    }
  }

  private async attempt(task) {
    const { service, job, step } = task;
    // A job that found nothing would find nothing again in the same store at the same time.
    const sight = job === 'consume' ? undefined : `${this.commits[service]} ${job === 'relay' || this.nowMs}`;
    if (sight && sight === task.idleAt) return false;
    const worked = await step().catch((error) => {
      this.onError(error);
      return true;
    });
    if (worked) {
      this.count('steps');
      this.note(() => `${service} ${job}`);
    } else task.idleAt = sight;
    this.requireNoErrors();
    return worked;
  }

  private tasksOf(service) {
    const own = () => this.services[service];
    const steps = {
      ...Object.fromEntries(Object.keys(own().jobs).map((job) => [job, () => own().jobs[job]()])),
      relay: () => this.relay(own()),
      consume: () => this.broker.deliver(own()),
    };
    return Object.entries(steps).map(([job, step]) => ({ service, job, step, stalledUntil: 0 }));
  }

  private async relay({ name, store, produces }) {
    let sent = [];
    const worked = await relay(store, produces, async (messages) => {
      this.note(() => `${name} sends ${messages.map(describe).join(' ')}`);
      const cut = this.strikes(this.weather.sends, 'send failed');
      // A send that fails may have got any part of its batch through, or all of it.
      sent = cut ? messages.slice(0, this.random.between(0, messages.length)) : messages;
      this.outside.hear(sent);
      if (this.weather.transport === 'broker') this.broker.publish(sent);
      else await inProcess(Object.values(this.services).map(peerOf))(sent);
      if (cut) this.fail(name);
    });
    this.outside.cleared(sent);
    return worked;
  }

  private requireUp(name) {
    if (this.down.has(name)) throw new Injected(`${name} is down`);
  }

  /** Fails the step in hand. Now and then the process dies there, and none of its own error handling can write. */
  private fail(name) {
    if (this.strikes(this.weather.crashes && 4, 'crash within a step')) this.crash(name);
    throw new Injected(`a fault at ${name}`);
  }

  private crash(name) {
    this.note(() => `${name} is down`);
    this.down.set(name, this.nowMs + this.pause());
  }
}
