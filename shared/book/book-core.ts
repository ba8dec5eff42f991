import type { User } from '../../contracts/api/access';
import type { CorrectionStep } from '../../contracts/books/corrections';
import type { Receipt } from '../../contracts/events/events';
import type { Side } from '../../contracts/primitives';
import { daysTopic, eventsTopic, type Topic } from '../../contracts/topics/messages';
import { fundJob } from '../platform/service/fund-queue';
import { RefusedLog } from '../platform/service/refused';
import {
  type Core,
  common,
  type Environment,
  type Handler,
  own,
  ownStore,
  watching,
} from '../platform/service/service';
import type { CommonTables } from '../platform/store/common-tables';
import type { Store } from '../platform/store/store';
import { asBuffer } from '../platform/threads/line';
import { applySettings } from './apply-settings';
import type { Book } from './book';
import { closeNextDay, waitFor } from './closing';
import { correctionStepIn, takeStep } from './corrections/steps';
import { EventBatch } from './event-batch';
import { lockFor, takeEvents } from './intake';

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

export function bookCore(book: Book): Core<BookTasks> {
  const { side, store } = book;
  const name = `${side}-book` as const;
  const takeFromTopic: Handler = async (tx, messages) => {
    const batch = new EventBatch();
    const steps: { step: CorrectionStep; origin: string }[] = [];
    for (const { value, origin } of messages) {
      const step = value && correctionStepIn(value);
      if (step) steps.push({ step, origin });
      else batch.addMessage(value ?? Buffer.alloc(0), origin);
    }
    if (steps.length > 0)
      await lockFor(
        own(tx),
        batch,
        steps.map(({ step }) => step.fund),
      );
    await takeEvents(own(tx), book, batch);
    // After the events, so that an offer is examined against all that has come.
    for (const { step, origin } of steps) await takeStep(own(tx), book, step, origin);
  };
  const close = fundJob(name, store, book, {
    step: (tx, fund) => closeNextDay(tx, book, fund),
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
      // A body is split only once it has its turn, since its events take as much memory again.
      intake: (body, user) =>
        store.transaction(async (tx) =>
          takeEvents(tx, book, await new EventBatch(user).addLines(asBuffer(body), `user ${user.name}`)),
        ),
    },
  };
}
