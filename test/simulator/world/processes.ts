import { SERVICES } from '../../../shared/platform/runtime/environment';
import { Injected } from './disk';

/** One life of an instance. The steps that it had in flight when it died can do nothing more. */
interface Process {
  service: string;
  name: string;
  core?;
  dead: boolean;
}

/** The instances of the three services, which crash and start again. Those of one service share its store. */
export class Processes {
  readonly instances;
  private readonly holders = new Map<string, Process | undefined>();

  constructor(private readonly world) {
    this.instances = SERVICES.flatMap((service) =>
      Array.from({ length: world.weather.instances[service] }, (_, index) => {
        const name = index === 0 ? service : `${service}#${index + 1}`;
        return { service, name, process: { service, name, dead: true }, downUntil: 0 };
      }),
    );
  }

  of = (service) => this.instances.filter((instance) => instance.service === service);
  /** The first instance's service, as it last started. */
  coreOf = (service) => this.of(service)[0].process.core;

  /** The process that is at work on a service's store. It is another service's step when messages go in process. */
  private atWork(service) {
    const own = this.world.steps.current?.process;
    if (own?.service === service) return own;
    const all = this.of(service).map(({ process }) => process);
    return all.find(({ dead }) => !dead) ?? all[0];
  }

  requireAlive(service) {
    const { dead, name } = this.atWork(service);
    if (dead) throw new Injected(`${name} is down`);
  }

  /** Fails the step in hand. Now and then the process dies there, and none of its own error handling can write. */
  fail(service) {
    const { world } = this;
    if (world.strikes(world.weather.crashes && 4, 'crash within a step')) this.crash(this.atWork(service));
    throw new Injected(`a fault at ${service}`);
  }

  crash(process) {
    const { world } = this;
    world.note(() => `${process.name} is down`);
    process.dead = true;
    this.instances.find(({ name }) => name === process.name).downUntil = world.nowMs + world.pause();
    world.changed(process.service);
  }

  /** Starts the instances that are down, and whose time has come by `untilMs`. */
  async restart(untilMs) {
    const { world } = this;
    for (const instance of this.instances) {
      if (!instance.process.dead || instance.downUntil > untilMs) continue;
      world.note(() => `${instance.name} starts`);
      const process = { ...instance.process, dead: false };
      instance.process = process;
      try {
        process.core = await world.stage.boot(instance.service);
      } catch (error) {
        world.onError(error);
        this.crash(process);
      }
    }
  }

  /** PostgreSQL's advisory lock: whoever finds it taken goes away, and it is free once its holder has died. */
  async exclusively(service, name, work) {
    const key = `${service} ${name}`;
    const own = this.atWork(service);
    if (this.holders.get(key)?.dead === false) {
      this.world.count('lock found taken');
      // The holder may fail, so whoever went away must not take the store to be idle.
      return void this.world.changed(service);
    }
    this.holders.set(key, own);
    try {
      return await work();
    } finally {
      if (this.holders.get(key) === own) this.holders.delete(key);
    }
  }
}
