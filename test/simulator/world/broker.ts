import { sha256 } from '../../../shared/base/digest';

/**
 * Stands for Kafka at its worst. It gives each consumer its messages in any order and any number
 * of times, some of them long after they were taken.
 */
export class Broker {
  private readonly queues = new Map();
  private log = [];
  private offset = 0;

  constructor(private readonly world) {}

  publish(messages, fromService = false) {
    for (const { topic, body, origin } of messages) {
      const message = { topic, value: body, origin: origin ?? `${topic}/0/${this.offset++}` };
      const consumers = this.world.consumersOf(topic);
      if (consumers.length > 0) this.log.push({ topic, body, origin, fromService });
      for (const name of consumers) this.queueOf(name).push({ message, dueMs: this.arrival() });
    }
  }

  /** Those that have had a message for a service. */
  get topics() {
    return [...new Set(this.log.map(({ topic }) => topic))];
  }

  /** Empties a topic. The messages that are kept all come again, from other offsets. */
  refill(topic, isKept) {
    const kept = this.log.filter((message) => message.topic === topic && isKept(message));
    this.log = this.log.filter((message) => message.topic !== topic);
    for (const queue of this.queues.values())
      queue.splice(0, queue.length, ...queue.filter(({ message }) => message.topic !== topic));
    for (const message of kept) this.publish([message], message.fromService);
  }

  hasFor = (name) => this.queueOf(name).some(this.isDue);

  /**
   * Hands a service a few messages of one topic. They are offered again unless its transaction reports success, and
   * meanwhile to its other instance, as around a rebalance.
   */
  async deliver({ name, consumes, store }) {
    const { random, weather, nowMs } = this.world;
    const queue = this.queueOf(name);
    const due = queue.filter(this.isDue);
    const next = () => (weather.reorders ? random.draw(due) : due.shift());
    const drawn = Array.from({ length: Math.min(due.length, random.between(1, 8)) }, next);
    const { topic } = drawn[0].message;
    const batch = drawn.filter(({ message }) => message.topic === topic);
    const messages = batch.map(({ message }) => message);
    this.world.note(() => `${name} is handed ${topic} ${messages.map(({ origin }) => origin.replace(topic, ''))}`);
    await store.transaction((tx) => consumes.get(topic)(tx, messages));

    for (const entry of batch.filter((each) => queue.includes(each))) {
      queue.splice(queue.indexOf(entry), 1);
      if (this.world.strikes(weather.repeats, 'message repeated'))
        queue.push({ message: entry.message, echo: true, dueMs: nowMs + this.world.pause() });
    }
    return true;
  }

  private readonly isDue = ({ dueMs, echo }) => dueMs <= this.world.nowMs || (this.world.calm && !echo);

  private arrival() {
    const { world } = this;
    return world.nowMs + (world.strikes(world.weather.delays, 'message delayed') ? world.pause() : 0);
  }

  private queueOf(name) {
    if (!this.queues.has(name)) this.queues.set(name, []);
    return this.queues.get(name);
  }
}

/** Settings hold the hashes of random tokens, so only other messages are told apart by content in a trace. */
export const describe = ({ topic, key, body }) =>
  topic === 'settings' ? topic : `${topic}:${key}:${sha256(body).slice(0, 6)}`;
