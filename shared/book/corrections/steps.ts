import { type BookAnswer, CorrectionStep, type Seen } from '../../../contracts/books/corrections';
import type { BookEvent } from '../../../contracts/events/events';
import { orNone } from '../../accounting/market/market';
import { fits } from '../../base/schema';
import { commonTables } from '../../platform/store/retype';
import { EventBatch } from '../intake/event-batch';
import { storeEvents } from '../intake/intake';
import { sendToReconciler } from '../outgoing/to-reconciler';
import type { Book, BookTx } from '../storage/book';
import { fundRow } from '../storage/funds';
import { StoredEvents } from '../storage/stored-events';
import type { BookTables } from '../storage/tables';
import { answerColumn, reservedColumn } from '../storage/tables';
import { loadRules } from '../stored/rules';
import { examineLinks, parseCorrection } from './examine';
import { overtaken } from './overtaken';
import { twinsVoided } from './twins-voided';

const MARK = Buffer.from('"correction.');

/** Undefined for an event, and for a step that is malformed, which is then refused as any bad event is. */
export function correctionStepIn(value: Buffer): CorrectionStep | undefined {
  if (!value.includes(MARK)) return undefined;
  try {
    const step: unknown = JSON.parse(value.toString());
    return fits(CorrectionStep, step) ? step : undefined;
  } catch {
    return undefined;
  }
}

type Outcome = { answer: BookAnswer } & Partial<Pick<BookTables['corrections'], 'reserved' | 'first_seq' | 'last_seq'>>;

/** Steps may come in any order and any number of times. The caller holds the fund's lock. */
export async function takeStep(tx: BookTx, book: Book, step: CorrectionStep, origin: string): Promise<void> {
  const { id, fund } = step;
  const row = tx.db
    .selectFrom('corrections')
    .select(['answer', 'first_seq'])
    .where('fund', '=', fund)
    .where('id', '=', id);
  const held = await row.executeTakeFirst();
  let answer: BookAnswer | undefined = held && answerColumn.read(held.answer);
  let outcome: Outcome | undefined;
  if (step.type === 'correction.offered' && !answer) outcome = await examineOffer(tx, step);
  if (step.type === 'correction.confirmed' && answer?.status !== 'booked')
    outcome = await bookConfirmed(tx, book, step, origin, held?.first_seq);
  if (step.type === 'correction.withdrawn' && (!answer || answer.status === 'ready'))
    outcome = { answer: { status: 'withdrawn' } };
  if (outcome) {
    answer = { ...outcome.answer, warnings: orNone([answer, outcome.answer].flatMap((each) => each?.warnings ?? [])) };
    const columns = { reserved: null, first_seq: null, last_seq: null, ...outcome, answer: answerColumn.write(answer) };
    await tx.db
      .insertInto('corrections')
      .values({ fund, id, ...columns })
      .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet(columns))
      .execute();
  }
  if (!answer || step.type === 'correction.withdrawn') return;
  const { seq: events } = await fundRow(tx, fund);
  await sendToReconciler(tx, book, { type: 'book.correction', fund, correction: id, answer, events });
  // Wake the fund, because the reconciler waits to hear that its days are closed again, even if none of them changes.
  if (step.type === 'correction.confirmed')
    await tx.db.updateTable('funds').set({ waiting: null, due_at: book.now() }).where('fund', '=', fund).execute();
}

type StepOf<T> = Extract<CorrectionStep, { type: `correction.${T & string}` }>;

async function parsed(tx: BookTx, { fund, events }: StepOf<'offered' | 'confirmed'>) {
  return parseCorrection(
    new StoredEvents(tx, fund),
    events,
    fund,
    (await loadRules(commonTables(tx), fund))?.terms.latest,
  );
}

/** The problems and warnings of a correction, given how much of the book its requester had `seen`. */
async function conflictsOf(tx: BookTx, fund: string, { all, fresh }: Record<'all' | 'fresh', BookEvent[]>, seen: Seen) {
  const { voided, warnings, problems } = await examineLinks(new StoredEvents(tx, fund), all, fresh, seen);
  if (problems.length > 0) return { problems, warnings };
  const events = fresh.filter(({ id }) => !voided.has(id));
  const twins = await twinsVoided(tx, fund, fresh, seen);
  return { problems: [...twins, ...(await overtaken(tx, { fund, events, voided, seen }))], warnings };
}

async function examineOffer(tx: BookTx, step: StepOf<'offered'>): Promise<Outcome> {
  const events = await parsed(tx, step);
  if (events.problems.length > 0) return { answer: { status: 'refused', problems: events.problems } };
  const { problems, warnings } = await conflictsOf(tx, step.fund, events, step.seen);
  if (problems.length > 0) return { answer: { status: 'refused', problems } };
  const { seq } = await fundRow(tx, step.fund);
  return {
    answer: { status: 'ready', warnings },
    reserved: await reservedColumn.write(events.fresh),
    first_seq: seq + 1,
  };
}

/**
 * Books a confirmed correction. A conflict with events that came after the offer is only a warning, because a refusal
 * could leave the correction booked in one book and not in the other. `offeredAt` is the first number in the chain
 * after the offer.
 */
async function bookConfirmed(
  tx: BookTx,
  book: Book,
  step: StepOf<'confirmed'>,
  origin: string,
  offeredAt?: number | null,
): Promise<Outcome> {
  const { fund } = step;
  const events = await parsed(tx, step);
  if (events.problems.length > 0) return { answer: { status: 'refused', problems: events.problems } };
  const before = (await fundRow(tx, fund)).seq;
  const since =
    offeredAt && before >= offeredAt
      ? await conflictsOf(tx, fund, events, { events: offeredAt - 1, through: '9999' })
      : undefined;
  const batch = new EventBatch();
  for (const event of step.events) batch.addMessage(Buffer.from(JSON.stringify(event)), origin);
  await storeEvents(tx, book, batch);
  const answer: BookAnswer = { status: 'booked', warnings: since?.problems };
  return { answer, first_seq: before + 1, last_seq: (await fundRow(tx, fund)).seq };
}
