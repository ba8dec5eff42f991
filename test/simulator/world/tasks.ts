import { inProcess, peerOf } from '../../../shared/platform/bus/in-process';
import { relay } from '../../../shared/platform/bus/outbox';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { describe } from './broker';

const IDLE_MS = 10_000;

async function relayStep(world, { name, store, produces }) {
  const { processes, steps, weather, outside } = world;
  let sent = [];
  const worked = await relay(store, produces, async (messages) => {
    processes.requireAlive(name);
    world.note(() => `${name} sends ${messages.map(describe).join(' ')}`);
    const cut = world.strikes(weather.sends, 'send failed');
    // A send that fails may have got any part of its batch through, or all of it.
    sent = cut ? messages.slice(0, world.random.between(0, messages.length)) : messages;
    outside.hear(sent);
    if (weather.transport === 'broker') world.broker.publish(sent, true);
    else await inProcess(SERVICES.map((service) => peerOf(processes.coreOf(service))))(sent);
    await steps.mayWait('after a send');
    if (cut) processes.fail(name);
  });
  outside.cleared(sent);
  return worked;
}

/** One of an instance's loops: a job, its relay or its consumer. Like the real one, it has one step in flight at most. */
class Task {
  stalledUntil = 0;
  private busyIn;
  private idleAt;

  constructor(
    private readonly world,
    readonly instance,
    private readonly job,
    private readonly step,
  ) {}

  /** A job that found nothing would find nothing again in the same store, so it looks only now and then. */
  private get sight() {
    const { world, job } = this;
    return job === 'consume'
      ? undefined
      : `${world.changes[this.instance.service]} ${job === 'relay' || Math.floor(world.nowMs / IDLE_MS)}`;
  }

  private get mayFindWork() {
    return this.job === 'consume' ? this.world.broker.hasFor(this.instance.service) : this.sight !== this.idleAt;
  }

  /** Starts a step that others may overlap. */
  start() {
    const { process, name } = this.instance;
    if (process.dead || this.busyIn === process || this.stalledUntil > this.world.nowMs || !this.mayFindWork) return;
    this.busyIn = process;
    const run = async () => {
      await this.attempt(process);
      if (this.busyIn === process) this.busyIn = undefined;
    };
    this.world.steps.start(`${name} ${this.job}`, run, process);
  }

  async attempt(process = this.instance.process) {
    const { world, sight } = this;
    if (!this.mayFindWork) return false;
    const worked = await this.step(process.core).catch((error) => {
      world.onError(error);
      return true;
    });
    if (worked) {
      world.count(process.dead ? 'steps cut short by a crash' : 'steps');
      world.note(() => `${process.name} ${this.job}`);
    } else this.idleAt = sight;
    return worked;
  }
}

export function tasksOf(world, instance) {
  const steps = {
    ...Object.fromEntries(Object.keys(instance.process.core.jobs).map((job) => [job, (core) => core.jobs[job]()])),
    relay: (core) => relayStep(world, core),
    consume: (core) => world.broker.deliver(core),
  };
  return Object.entries(steps).map(([job, step]) => new Task(world, instance, job, step));
}
