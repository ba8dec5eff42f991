import type { MovementRecord } from '../../../../../contracts/books/records';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { must } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { type Db, type FundTransaction, SYSTEM } from '../../../core/context/reconciler';
import type { RowOf } from '../../../core/schema/tables';
import { closedDay, standingDays } from '../../../core/storage/book-days';
import { isRestating } from '../../../core/storage/funds';
import { paymentOf } from '../rules/instruction';
import { pairPayments } from '../rules/pairing';
import { awaitedOn, instructionsOf, readInstructions, saveInstruction } from '../storage/instructions';
import { lastUnreplacedDate, paymentSearchOf } from '../storage/payment-search';

type Paid = NonNullable<TrackedInstruction['paid']>;

const paidBy = (movements: readonly MovementRecord[], date: string): Paid => ({
  date,
  events: movements.map(({ event }) => event),
  refs: movements.map(({ ref }) => ref),
});

const datesFrom = async (db: Db, fund: string, from: string) =>
  standingDays(db, fund, 'custodian').select('date').where('date', '>=', from).orderBy('date').execute();

/**
 * Looks for payments in the custodian's days that are new or restated. An instruction's cash stays reserved until its
 * payment is in the balance, so this runs before any balance is used.
 */
export async function followPayments(tx: FundTransaction, book: RowOf<'books'>): Promise<void> {
  const { db, fund } = tx;
  const searched = (await paymentSearchOf(tx, fund))?.digest;
  // During a restatement, a payment on a day that is not closed again yet is left alone until the book gets there.
  const restating = isRestating(book);
  const after = await lastUnreplacedDate(tx, fund, searched ?? '');
  const unconfirmed = (await awaitedOn(tx, fund, after)).filter(
    ({ paid }) => !paid || (paid.date > after && !(restating && paid.date > book.closed_through)),
  );
  const [firstDue] = unconfirmed.map((item) => paymentOf(item).payDate).sort();
  const found = new Map<string, Paid>();
  for (const { date } of firstDue ? await datesFrom(tx, fund, firstDue > after ? firstDue : after) : []) {
    const open = unconfirmed.filter(({ id }) => !found.has(id));
    if (date === after || open.length === 0) continue;
    const day = must(await closedDay(tx, fund, 'custodian', date), 'the day');
    for (const [id, movements] of pairPayments(open, day.records.movements, date))
      found.set(id, paidBy(movements, date));
    // A valuation table shows no movements, but its balances are after all that was executed.
    for (const item of day.stated ? open : [])
      if (item.status === 'executed' && paymentOf(item).payDate <= date) found.set(item.id, paidBy([], date));
  }

  const bySystem = { ...tx, actor: SYSTEM };
  for (const item of unconfirmed) {
    const paid = found.get(item.id);
    if (canonicalJson(paid ?? null) === canonicalJson(item.paid ?? null)) continue;
    const findings = item.status === 'kept' ? [] : item.findings;
    const next = { ...item, status: 'executed' as const, findings, paid, dueDateDoubt: undefined };
    await saveInstruction(bySystem, next, paid ? 'paid' : 'unpaid');
  }
  if (searched === book.adopted) return;
  await db
    .insertInto('desks')
    .values({ fund, digest: book.adopted })
    .onConflict((conflict) => conflict.column('fund').doUpdateSet({ digest: book.adopted }))
    .execute();
}

/**
 * Finds a payment that was booked before its instruction came, and that no other instruction has claimed. `days` is the
 * most closes to search.
 */
export async function paymentMadeFor(db: Db, item: TrackedInstruction, days?: number): Promise<Paid | undefined> {
  const { fund } = item;
  for (const { date } of (await datesFrom(db, fund, paymentOf(item).payDate)).slice(0, days)) {
    const { movements } = must(await closedDay(db, fund, 'custodian', date), 'the day').records;
    const others = await readInstructions(instructionsOf(db, fund).where('paid_on', '=', date));
    const claimed = new Set(others.flatMap(({ paid }) => paid?.events ?? []));
    const free = movements.filter(({ event }) => !claimed.has(event));
    const own = pairPayments([item], free, date).get(item.id);
    if (own) return paidBy(own, date);
  }
  return undefined;
}
