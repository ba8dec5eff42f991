import { type BookAnswer, CorrectionStep } from '../../../contracts/corrections';
import { fits } from '../../input/schema';
import { orNone } from '../../ledger/market';
import { common } from '../../service/service';
import { loadRules } from '../../service/settings';
import { pack } from '../../store/packing';
import type { Book, BookTx } from '../book';
import { EventBatch } from '../event-batch';
import { fundRow, tellReconciler } from '../funds';
import { storeEvents } from '../intake';
import { StoredEvents } from '../stored-events';
import type { BookTables } from '../tables';
import { examineLinks, sortOut } from './examine';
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
  const row = tx.db.selectFrom('corrections').select('answer').where('fund', '=', fund).where('id', '=', id);
  let answer: BookAnswer | undefined = JSON.parse((await row.executeTakeFirst())?.answer ?? 'null') ?? undefined;
  let outcome: Outcome | undefined;
  if (step.type === 'correction.offered' && !answer) outcome = await examine(tx, step);
  if (step.type === 'correction.confirmed' && answer?.status !== 'booked') outcome = await take(tx, book, step, origin);
  if (step.type === 'correction.withdrawn' && (!answer || answer.status === 'ready'))
    outcome = { answer: { status: 'withdrawn' } };
  if (outcome) {
    answer = { warnings: answer?.warnings, ...outcome.answer };
    const columns = { reserved: null, first_seq: null, last_seq: null, ...outcome, answer: JSON.stringify(answer) };
    await tx.db
      .insertInto('corrections')
      .values({ fund, id, ...columns })
      .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet(columns))
      .execute();
  }
  if (!answer || step.type === 'correction.withdrawn') return;
  const { seq: events } = await fundRow(tx, fund);
  await tellReconciler(tx, book, { type: 'book.correction', fund, correction: id, answer, events });
  // The reconciler waits to hear that the days are closed again, also if none of them changes.
  if (step.type === 'correction.confirmed')
    await tx.db.updateTable('funds').set({ waiting: null, due_at: book.now() }).where('fund', '=', fund).execute();
}

type StepOf<T> = Extract<CorrectionStep, { type: `correction.${T & string}` }>;

async function sorted(tx: BookTx, { fund, events }: StepOf<'offered' | 'confirmed'>) {
  return sortOut(new StoredEvents(tx, fund), events, fund, (await loadRules(common(tx), fund))?.terms.latest);
}

async function examine(tx: BookTx, step: StepOf<'offered'>): Promise<Outcome> {
  const { fund, seen } = step;
  const { all, fresh, problems: invalid } = await sorted(tx, step);
  if (invalid.length > 0) return { answer: { status: 'refused', problems: invalid } };
  const { voided, warnings, ...links } = await examineLinks(new StoredEvents(tx, fund), all, fresh, seen);
  const events = fresh.filter(({ id }) => !voided.has(id));
  if (links.problems.length > 0) return { answer: { status: 'refused', problems: links.problems } };
  const problems = [
    ...(await twinsVoided(tx, fund, fresh, seen)),
    ...(await overtaken(tx, { fund, events, voided, seen })),
  ];
  if (problems.length > 0) return { answer: { status: 'refused', problems } };
  return { answer: { status: 'ready', warnings: orNone(warnings) }, reserved: await pack(fresh) };
}

/** It was examined when it was offered. To do that again could book it in one book and not in the other. */
async function take(tx: BookTx, book: Book, step: StepOf<'confirmed'>, origin: string): Promise<Outcome> {
  const { problems } = await sorted(tx, step);
  if (problems.length > 0) return { answer: { status: 'refused', problems } };
  const batch = new EventBatch();
  for (const event of step.events) batch.addMessage(Buffer.from(JSON.stringify(event)), origin);
  const before = (await fundRow(tx, step.fund)).seq;
  await storeEvents(tx, book, batch);
  return { answer: { status: 'booked' }, first_seq: before + 1, last_seq: (await fundRow(tx, step.fund)).seq };
}
