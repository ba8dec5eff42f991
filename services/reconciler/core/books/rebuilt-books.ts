import { operatorOf } from '../../../../contracts/api/access';
import type { Side } from '../../../../contracts/primitives';
import { conflict } from '../../../../shared/base/domain-error';
import { setCondition } from '../alerts/conditions';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { type BeforeRebuild, BODIES, type Condition } from '../storage/bodies';
import { closedState } from '../storage/book-days';
import { booksOf } from '../storage/funds';

// A book only ever gains events. One that reports fewer has been restored, or is being built again on an empty
// database, and may lack for good what came by REST or has aged out of its topic.

export const REBUILT = 'rebuilt';

const countsOf = ({ db, fund }: FundTransaction) => db.selectFrom('book_counts').selectAll().where('fund', '=', fund);

const setBefore = ({ db, fund }: FundTransaction, side: Side, before: BeforeRebuild | null) =>
  db
    .updateTable('book_counts')
    .set({ before_rebuild: before && BODIES.book_counts.before_rebuild.write(before) })
    .where((eb) => eb.and({ fund, side }))
    .execute();

/** Notes how many events a book holds. Call it before the book's new history is adopted, while the old one can be read. */
export async function noteEventsHeld(tx: FundTransaction, side: Side, events: number): Promise<void> {
  const { db, fund } = tx;
  const held = await countsOf(tx).where('side', '=', side).executeTakeFirst();
  if (held?.last_reported === events) return;
  await db
    .insertInto('book_counts')
    .values({ fund, side, events: 0, awaited: 0, last_reported: events })
    .onConflict((row) => row.columns(['fund', 'side']).doUpdateSet({ last_reported: events }))
    .execute();
  if (!held || held.last_reported < events || held.before_rebuild) return;
  const { closed_through: date } = (await booksOf(tx, fund))[side];
  const last = await closedState(tx, fund, side, date);
  if (last) await setBefore(tx, side, { date, netAssets: last.state.netAssets });
}

/** Whether a book has lost events and has not yet come back to the net assets that it had. */
export async function watchRebuiltBooks(tx: FundTransaction): Promise<boolean> {
  const { fund } = tx;
  const rows = await countsOf(tx).where('before_rebuild', 'is not', null).execute();
  if (rows.length === 0) return false;
  const details: string[] = [];
  for (const { side, before_rebuild } of rows) {
    const { date, netAssets } = BODIES.book_counts.before_rebuild.read(before_rebuild ?? '');
    const now = (await closedState(tx, fund, side, date))?.state.netAssets;
    if (now === netAssets) await setBefore(tx, side, null);
    else
      details.push(
        `The ${side}'s book had net assets of ${netAssets} on ${date}, and now has ${now ?? 'not closed it'}.`,
      );
  }
  const condition = {
    fund,
    bundle: REBUILT,
    sharedTitle: 'Books hold fewer events than they did',
    severity: 'critical',
    reasons: ['book-lost-events'],
    title: `A book of ${fund} holds fewer events than it did`,
    details,
  } satisfies Condition;
  await setCondition(tx, REBUILT, details.length > 0 ? condition : undefined);
  return details.length > 0;
}

export const acceptRebuiltBook: ChangeKind<ChangeOf<'accept-rebuilt-book'>> = {
  async check(tx, { book }) {
    const { before_rebuild } = (await countsOf(tx).where('side', '=', book).executeTakeFirst()) ?? {};
    if (!before_rebuild) throw conflict('wrong-state', `the ${book}'s book has lost no events of ${tx.fund}`);
    const { date } = BODIES.book_counts.before_rebuild.read(before_rebuild);
    return { subject: book, basis: `${before_rebuild} ${(await closedState(tx, tx.fund, book, date))?.digest}` };
  },
  async apply(tx, { book }) {
    await setBefore(tx, book, null);
    if (!(await watchRebuiltBooks(tx))) await setCondition(tx, REBUILT, undefined);
  },
  approvers: ({ book }) => [operatorOf(book)],
};
