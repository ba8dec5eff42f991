/// <reference lib="es2024.sharedmemory" />

const NEXT_TICKET = 0;
const NOW_SERVING = 1;

/** A lock that threads share. It is given in the order asked for, and a thread that waits for it goes on working. */
export class ThreadLock {
  private readonly counters: Int32Array;

  /** Another thread joins in by passing this one's `memory`. */
  constructor(readonly memory = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.counters = new Int32Array(memory);
  }

  async take<T>(work: () => Promise<T>): Promise<T> {
    const { counters } = this;
    const ticket = Atomics.add(counters, NEXT_TICKET, 1);
    for (let now = Atomics.load(counters, NOW_SERVING); now !== ticket; now = Atomics.load(counters, NOW_SERVING))
      await Atomics.waitAsync(counters, NOW_SERVING, now).value;
    try {
      return await work();
    } finally {
      Atomics.add(counters, NOW_SERVING, 1);
      Atomics.notify(counters, NOW_SERVING);
    }
  }
}
