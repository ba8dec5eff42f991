import type { CorrectionStep } from '../../contracts/books/corrections';
import type { Side } from '../../contracts/primitives';
import { daysTopic, eventsTopic, type Topic } from '../../contracts/topics/messages';
import type { Handler } from '../platform/bus/endpoint';
import { RefusedLog } from '../platform/bus/refused';
import type { Environment } from '../platform/runtime/environment';
import { watching } from '../platform/runtime/job';
import { fundJob } from '../platform/service/fund-queue';
import type { Background } from '../platform/service/service';
import type { CommonTables } from '../platform/store/common-tables';
import { commonTables, serviceStore, serviceTables } from '../platform/store/retype';
import type { Store } from '../platform/store/store';
import { closeNextDay, waitFor } from './closing/closing';
import { correctionStepIn, takeStep } from './corrections/steps';
import { EventBatch } from './intake/event-batch';
import { lockFor, takeEvents } from './intake/intake';
import { type BookTasks, bookTasks } from './intake/tasks';
import { applySettings } from './settings/apply-settings';
import type { Book } from './storage/book';

export const bookOf = (side: Side, store: Store<CommonTables>, env: Environment): Book => ({
  ...env,
  side,
  store: serviceStore(store),
  refused: new RefusedLog(`${side}-book`, env),
});

export function bookBackground(book: Book): Background<BookTasks> {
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
        serviceTables(tx),
        batch,
        steps.map(({ step }) => step.fund),
      );
    await takeEvents(serviceTables(tx), book, batch);
    // Steps come after the events, so that an offered correction is checked against everything that has arrived.
    for (const { step, origin } of steps) await takeStep(serviceTables(tx), book, step, origin);
  };
  const close = fundJob(name, store, book, {
    step: (tx, fund) => closeNextDay(tx, book, fund),
    onFault: (tx, fund, reason) => waitFor(tx, book, fund, { code: 'fault', reason }),
  });
  return {
    name,
    store: commonTables(store),
    consumes: new Map<Topic, Handler>([
      ['settings', (tx, messages) => applySettings(serviceTables(tx), book, messages)],
      [eventsTopic(side), takeFromTopic],
    ]),
    produces: [daysTopic(side), 'dead-letters'],
    jobs: { close: watching('funds', close) },
    tasks: bookTasks(book),
  };
}
