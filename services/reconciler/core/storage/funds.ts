import type { Waiting } from '../../../../contracts/books/closed-day';
import type { DatedAhead } from '../../../../contracts/books/dated-ahead';
import { bothSides } from '../../../../contracts/primitives';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { found } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import { loadRules } from '../../../../shared/book/stored/rules';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Books } from '../context/fund-view';
import type { Db, FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { BODIES, type Suspension } from './bodies';

/** The urgency of a fund about which there is nothing to say yet. */
export const UNRANKED = 80;

/** Puts a fund in the queue, adding it if it is new. */
export async function markDue({ db, fund, nowMs }: FundTransaction, afterMs = 0): Promise<void> {
  const dueMs = nowMs + afterMs;
  await db
    .insertInto('funds')
    .values({ fund, due_at: dueMs, faults: 0, watched_through: '', suspensions: '[]', urgency: UNRANKED })
    .onConflict((conflict) =>
      conflict
        .column('fund')
        .doUpdateSet({ due_at: dueMs })
        .where((eb) => eb.or([eb('funds.due_at', 'is', null), eb('funds.due_at', '>', dueMs)])),
    )
    .execute();
}

export const fundRow = ({ db }: Db, fund: string) =>
  db.selectFrom('funds').selectAll().where('fund', '=', fund).executeTakeFirstOrThrow();

/** A book that has sent no message yet gets an empty row. */
export function booksFrom(rows: readonly RowOf<'books'>[], fund: string): Books {
  const silent = {
    fund,
    stamp: 0,
    digest: '',
    adopted: '',
    closed_through: '',
    waiting: null,
    refusals: 0,
    refusals_stamp: 0,
    ahead: null,
    ahead_stamp: 0,
  };
  return bothSides((side) => rows.find((row) => row.side === side) ?? { ...silent, side });
}

export const booksOf = async ({ db }: Db, fund: string): Promise<Books> =>
  booksFrom(await db.selectFrom('books').selectAll().where('fund', '=', fund).execute(), fund);

export const waitingOf = ({ waiting }: RowOf<'books'>): Waiting | undefined =>
  waiting ? BODIES.books.waiting.read(waiting) : undefined;

export const datedAheadOf = ({ ahead }: RowOf<'books'>): DatedAhead | undefined =>
  ahead ? BODIES.books.ahead.read(ahead) : undefined;

/** Whether a book is still closing days. It reports what it waits for only once it has closed all that it can. */
export const isRestating = ({ stamp, waiting }: RowOf<'books'>): boolean => stamp > 0 && waiting === null;

export const requireRules = async (db: Db, fund: string): Promise<Rules> =>
  found(await loadRules(commonTables(db), fund), `fund ${quoted(fund)} has no terms`);

export const suspensionsOf = (fund: Pick<RowOf<'funds'>, 'suspensions'>): Suspension[] =>
  BODIES.funds.suspensions.read(fund.suspensions);

export const isSuspended = (fund: Pick<RowOf<'funds'>, 'suspensions'>, date: string): boolean =>
  suspensionsOf(fund).some(({ from, until = '9999' }) => from <= date && date < until);
