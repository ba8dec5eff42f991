import type { MessagePort, TransferListItem, Worker } from 'node:worker_threads';
import { DomainError } from '../../base/domain-error';
import { InputError } from '../../base/input-error';

/** Functions whose arguments and results can be cloned. */
export type Functions<T> = { [Name in keyof T]: (...args: never[]) => unknown };
type Result<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/** An error as plain data. Cloning an error would lose its class and its code, which decide how it is reported. */
interface Failure {
  message: string;
  stack?: string;
  code?: string;
  refusal?: { field?: string; kind?: DomainError['kind'] };
}
type Call = { id?: number; name: string; args: never[] };
type Answer = { id: number; value?: unknown; failure?: Failure };

function failureOf(thrown: unknown): Failure {
  const error: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  const kind = error instanceof DomainError ? error.kind : undefined;
  const refusal = error instanceof InputError ? { field: error.field, kind } : undefined;
  return { message: error.message, stack: error.stack, code: error.code, refusal };
}

function errorOf({ message, stack, code, refusal }: Failure): Error {
  if (!refusal || !code) return Object.assign(new Error(message), { stack, code });
  return refusal.kind ? new DomainError(refusal.kind, code, message) : new InputError(code, message, refusal.field);
}

/** Bytes that have crossed between threads are no longer a `Buffer`. This makes them one again, without copying. */
export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The memory of a buffer that can be moved to another thread instead of copied. Small buffers share theirs, so cannot. */
const movable = (value: unknown): TransferListItem[] =>
  value instanceof Uint8Array && value.length > 0 && value.length === value.buffer.byteLength
    ? [value.buffer as ArrayBuffer]
    : [];

/** Calls between two threads. Each end offers its own functions and calls `Theirs`. Calls start in the order made. */
export class ThreadRpc<Theirs extends Functions<Theirs>> {
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private calls = 0;

  constructor(private readonly port: MessagePort | Worker) {}

  /** Starts to serve `ours` and to receive answers. On a `MessagePort`, whatever arrives earlier waits until then. */
  listen(ours: object): this {
    this.port.on('message', (message: Call | Answer) => {
      if ('name' in message) void this.answer(ours, message);
      else this.waiting.get(message.id)?.(message);
    });
    return this;
  }

  /** An argument that is a whole buffer is moved, and is empty here afterwards. One inside an object is copied. */
  call<Name extends keyof Theirs>(name: Name, ...args: Parameters<Theirs[Name]>): Promise<Result<Theirs[Name]>> {
    const id = this.calls++;
    return new Promise((resolve, reject) => {
      this.port.postMessage({ id, name, args }, args.flatMap(movable));
      this.waiting.set(id, ({ value, failure }) => {
        this.waiting.delete(id);
        if (failure) reject(errorOf(failure));
        else resolve(value as Result<Theirs[Name]>);
      });
    });
  }

  /** A call that gets no answer. If its function throws, the other thread dies. */
  notify<Name extends keyof Theirs>(name: Name, ...args: Parameters<Theirs[Name]>): void {
    this.port.postMessage({ name, args });
  }

  private async answer(ours: object, { id, name, args }: Call): Promise<void> {
    const run = () => Reflect.apply(Reflect.get(ours, name), ours, args);
    if (id === undefined) return void run();
    try {
      const value = await run();
      this.port.postMessage({ id, value }, movable(value));
    } catch (error) {
      this.port.postMessage({ id, failure: failureOf(error) });
    }
  }
}
