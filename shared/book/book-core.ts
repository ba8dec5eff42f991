import type { User } from '../../contracts/access';
import type { Receipt } from '../../contracts/events';
import { daysTopic, eventsTopic, type Topic } from '../../contracts/messages';
import { LIMITS, type Side } from '../../contracts/primitives';
import { HttpError } from '../http/problem';
import { readLines } from '../input/lines';
import { fundJob } from '../service/fund-queue';
import { RefusedLog } from '../service/refused';
import { type Core, common, type Environment, type Handler, own, ownStore, watching } from '../service/service';
import type { CommonTables } from '../service/tables';
import type { Store } from '../store/store';
import { asBuffer } from '../thread/line';
import { applySettings } from './apply-settings';
import type { Book } from './book';
import { closeNextDay, waitFor } from './closing';
import { type Incoming, takeEvents } from './intake';

const SLICE_BYTES = 1024 * 1024;

export type BookTasks = {
  /** Takes the body of a request, one event a line. */
  intake(body: Uint8Array, user: User): Promise<Receipt>;
};

export const bookOf = (side: Side, store: Store<CommonTables>, env: Environment): Book => ({
  ...env,
  side,
  store: ownStore(store),
  refused: new RefusedLog(`${side}-book`, env),
});

async function batchOf(body: Buffer, origin: string): Promise<Incoming[]> {
  const slices = Array.from({ length: Math.ceil(body.length / SLICE_BYTES) }, (_, index) =>
    body.subarray(index * SLICE_BYTES, (index + 1) * SLICE_BYTES),
  );
  const batch: Incoming[] = [];
  for await (const lines of readLines(slices, LIMITS.eventBytes)) {
    for (const { number, content } of lines) batch.push({ content, origin, line: number });
    if (batch.length > LIMITS.batchEvents) {
      throw new HttpError(
        413,
        'batch-too-large',
        `a batch holds at most ${LIMITS.batchEvents} events; send it in parts`,
      );
    }
  }
  return batch;
}

export function bookCore(book: Book): Core<BookTasks> {
  const { side, store, now } = book;
  const name = `${side}-book` as const;
  const takeFromTopic: Handler = async (tx, messages) => {
    await takeEvents(
      own(tx),
      book,
      messages.map(({ value, origin }) => ({ content: value ?? '', origin })),
      {},
    );
  };
  const close = fundJob(name, store, book, {
    step: async (tx, fund) => ((await closeNextDay(tx, book, fund)) ? now() : null),
    onFault: (tx, fund, reason) => waitFor(tx, book, fund, { code: 'fault', reason }),
  });
  return {
    name,
    store: common(store),
    consumes: new Map<Topic, Handler>([
      ['settings', (tx, messages) => applySettings(own(tx), book, messages)],
      [eventsTopic(side), takeFromTopic],
    ]),
    produces: [daysTopic(side), 'dead-letters'],
    jobs: { close: watching('funds', close) },
    tasks: {
      // A body is split only once it has its turn, since its lines take several times its memory.
      intake: (body, user) =>
        store.transaction(async (tx) =>
          takeEvents(tx, book, await batchOf(asBuffer(body), `user ${user.name}`), { user }),
        ),
    },
  };
}
