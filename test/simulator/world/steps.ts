import { setImmediate } from 'node:timers/promises';

/** A job's step, or what a person does, from its start to its end. */
interface Step {
  name: string;
  /** The process that it runs in, or that is answering its request. */
  process?;
  /** No fault strikes it. */
  spared?: boolean;
  /** It goes on at this turn. */
  turn: number;
  /** It waits in more than one place if it has made several reads at once. */
  waiting: (() => void)[];
  ended?: boolean;
}

/**
 * The steps in flight. One runs at a time, until it waits or ends, so their order is the seed's and not Node's.
 * Code that is in no step, such as a check, never waits.
 */
export class Steps {
  current?: Step;
  private readonly inFlight: Step[] = [];
  private turn = 0;
  private unbroken = 0;
  private stopped = () => {};

  constructor(private readonly world) {}

  get idle() {
    return this.inFlight.length === 0;
  }

  /** The step begins at the next turn. */
  start(name, work, process?) {
    const step: Step = { name, process, turn: this.turn, waiting: [] };
    const run = async () => {
      await work().catch((error) => this.world.onError(error));
      step.ended = true;
      this.inFlight.splice(this.inFlight.indexOf(step), 1);
      this.stopped();
    };
    step.waiting.push(run);
    this.inFlight.push(step);
    return step;
  }

  /** Gives each step whose wait is over its go, in any order. */
  async takeTurn() {
    this.turn++;
    const ready = this.inFlight.filter(({ turn }) => turn <= this.turn);
    while (ready.length > 0) {
      const step = this.world.random.draw(ready);
      this.current = step;
      await new Promise<void>((stopped) => {
        this.stopped = stopped;
        for (const resume of step.waiting.splice(0)) resume();
      });
      // Its other branches get as far as they can before another step runs.
      do await setImmediate();
      while (this.unbroken > 0);
      this.current = undefined;
      this.world.requireNoErrors();
    }
  }

  /** Lets the others have some turns. */
  wait(turns) {
    const step = this.current;
    if (!step || step.ended || this.unbroken > 0) return undefined;
    step.turn = this.turn + turns;
    this.stopped();
    return new Promise<void>((resume) => step.waiting.push(resume));
  }

  /** A place where the product awaits something. Most waits are short, and a few outlast much other work. */
  async mayWait(place) {
    const { world, current } = this;
    if (!current || this.unbroken > 0 || !world.weather.overlaps || !world.random.oneIn(world.weather.overlaps)) return;
    const turns = world.random.pick([1, 1, 2, 4, 8, 16, 40]);
    world.count(`waited ${place}`);
    world.note(() => `${current.name} waits ${turns} ${place}`);
    await this.wait(turns);
    world.note(() => `${current.name} goes on`);
  }

  /** No other step runs until this work is done. */
  async withoutBreak(work) {
    this.unbroken++;
    try {
      return await work();
    } finally {
      this.unbroken--;
    }
  }
}
