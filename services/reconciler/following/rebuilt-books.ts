import { operatorOf } from '../../../contracts/access';
import type { Side } from '../../../contracts/primitives';
import { conflict } from '../../../shared/http/problem';
import { canonicalJson } from '../../../shared/input/digest';
import { type Condition, setCondition } from '../alerts/conditions';
import type { ChangeKind, ChangeOf } from '../approvals/kind';
import { booksOf } from '../funds';
import type { Work } from '../reconciler';
import { closedState } from './book-days';

// A book only ever gains events. One that reports fewer has been restored, or is being built again on an empty
// database, and may lack for good what came by REST or has aged out of its topic.

export const REBUILT = 'rebuilt';

interface Before {
  date: string;
  netAssets: string;
}

const countsOf = ({ db, fund }: Work) => db.selectFrom('book_counts').selectAll().where('fund', '=', fund);

const setBefore = ({ db, fund }: Work, side: Side, before: Before | null) =>
  db
    .updateTable('book_counts')
    .set({ before_rebuild: before && canonicalJson(before) })
    .where((eb) => eb.and({ fund, side }))
    .execute();

/** Call it with a book's newest message, before its history is adopted. */
export async function noteEventsHeld(work: Work, side: Side, events: number): Promise<void> {
  const { db, fund } = work;
  const held = await countsOf(work).where('side', '=', side).executeTakeFirst();
  if (held?.last_reported === events) return;
  await db
    .insertInto('book_counts')
    .values({ fund, side, events: 0, awaited: 0, last_reported: events })
    .onConflict((row) => row.columns(['fund', 'side']).doUpdateSet({ last_reported: events }))
    .execute();
  if (!held || held.last_reported < events || held.before_rebuild) return;
  const { closed_through: date } = (await booksOf(work, fund))[side];
  const last = await closedState(work, fund, side, date);
  if (last) await setBefore(work, side, { date, netAssets: last.state.netAssets });
}

/** Whether a book has lost events and has not yet come back to the net assets that it had. */
export async function watchRebuiltBooks(work: Work): Promise<boolean> {
  const { fund } = work;
  const rows = await countsOf(work).where('before_rebuild', 'is not', null).execute();
  if (rows.length === 0) return false;
  const details: string[] = [];
  for (const { side, before_rebuild } of rows) {
    const { date, netAssets }: Before = JSON.parse(before_rebuild ?? '');
    const now = (await closedState(work, fund, side, date))?.state.netAssets;
    if (now === netAssets) await setBefore(work, side, null);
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
  await setCondition(work, REBUILT, details.length > 0 ? condition : undefined);
  return details.length > 0;
}

export const acceptRebuiltBook: ChangeKind<ChangeOf<'accept-rebuilt-book'>> = {
  async check(work, { book }) {
    const { before_rebuild } = (await countsOf(work).where('side', '=', book).executeTakeFirst()) ?? {};
    if (!before_rebuild) throw conflict('wrong-state', `the ${book}'s book has lost no events of ${work.fund}`);
    const { date }: Before = JSON.parse(before_rebuild);
    return { subject: book, basis: `${before_rebuild} ${(await closedState(work, work.fund, book, date))?.digest}` };
  },
  async apply(work, { book }) {
    await setBefore(work, book, null);
    if (!(await watchRebuiltBooks(work))) await setCondition(work, REBUILT, undefined);
  },
  approvers: ({ book }) => [operatorOf(book)],
};
