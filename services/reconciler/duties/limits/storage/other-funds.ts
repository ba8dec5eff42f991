import { LruMap } from 'toad-cache';
import { supervisionOf } from '../../../../../contracts/terms/limits';
import { routineOf, type Terms } from '../../../../../contracts/terms/terms';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { missingBefore } from '../../../../../shared/accounting/feed/missing-days';
import { groupBy } from '../../../../../shared/base/collections';
import { dateIn } from '../../../../../shared/base/zone';
import { unpackState } from '../../../../../shared/book/stored/packed-day';
import type { Db } from '../../../core/context/reconciler';
import { bookDays, closedDay } from '../../../core/storage/book-days';
import type { OtherFunds } from '../rules/model/limit-context';
import { nameKey } from '../rules/model/name-key';
import { type Item, instrumentsOf, itemOf } from '../rules/model/portfolio';
import { LIMIT_BODIES } from './tables';

const CLOSES_REMEMBERED = 500;

/**
 * A fund's holdings at one close. They are cached because each of a manager's funds reads all the others. The key is
 * the close's digest, so an entry cannot go stale.
 */
async function holdingsIn(db: Db, fund: string, digest: string, currency: string): Promise<Item[]> {
  const remembered = await db.memo.of('holdings', async () => new LruMap<Item[]>(CLOSES_REMEMBERED));
  const known = remembered.get(digest);
  if (known) return known;
  const row = await bookDays(db, fund, 'custodian')
    .select('state')
    .where('digest', '=', digest)
    .executeTakeFirstOrThrow();
  const state = await unpackState(row.state);
  const instruments = instrumentsOf(state);
  const items = state.positions.map(({ security, quantity }) =>
    itemOf(security, decimal(quantity), instruments, currency),
  );
  remembered.set(digest, items);
  return items;
}

/** Adds up the funds that every limit counts alike, so that a limit reads each security once and not once a fund. */
function pooled(otherFunds: readonly OtherFunds[]): OtherFunds[] {
  const alike = groupBy(otherFunds, (other) => {
    const { vehicle, indexFund = false, openPeriods } = supervisionOf(other);
    return JSON.stringify([vehicle, indexFund, openPeriods]);
  });
  return [...alike.values()].map((group) => {
    const held = new Map<string, Item>();
    for (const { holdings = [] } of group) {
      for (const item of holdings) {
        const other = held.get(item.security);
        const quantity = item.quantity + (other?.quantity ?? 0n);
        if (other?.instrument) other.quantity = quantity;
        else held.set(item.security, { ...item, quantity });
      }
    }
    return { supervision: group[0]?.supervision, holdings: [...held.values()] };
  });
}

/** The manager's other funds at a date. One that starts, or is taken on, later is not among them. */
export async function otherFundsOn(db: Db, terms: Terms, date: string): Promise<OtherFunds[]> {
  const wanted = terms.limits?.some((limit) => limit.shape === 'issue' && limit.across !== 'fund');
  if (!terms.manager || !wanted) return [];
  const manager = nameKey(terms.manager);
  const members = await fundsOfManager(db, manager)
    .innerJoin('funds', 'funds.fund', 'member.fund')
    .select(({ selectFrom }) => [
      'member.versions',
      'funds.since as knownFromMs',
      selectFrom('book_days as day')
        .select('day.digest')
        .whereRef('day.fund', '=', 'member.fund')
        .where('day.side', '=', 'custodian')
        .where('day.stands', '=', 1)
        .where('day.date', '<=', date)
        .orderBy('day.date', 'desc')
        .limit(1)
        .as('digest'),
      selectFrom('book_days as day')
        .select('day.date')
        .whereRef('day.fund', '=', 'member.fund')
        .where('day.side', '=', 'custodian')
        .where('day.stands', '=', 1)
        .where('day.date', '>=', date)
        .orderBy('day.date')
        .limit(1)
        .as('next'),
    ])
    .execute();
  const late: OtherFunds[] = [];
  const closed: OtherFunds[] = [];
  for (const { fund, versions, closed_through, knownFromMs, digest, next } of members) {
    const excerpts = LIMIT_BODIES.limit_families.versions.read(versions);
    const then = excerpts.findLast(({ effectiveFrom = '' }) => effectiveFrom <= date);
    if (fund === terms.fund || !then || nameKey(then.manager ?? '') !== manager) continue;
    const { supervision, currency } = then;
    if ((supervision?.inception ?? '') > date) continue;
    // Setting up a new fund must not cast doubt on every close before it.
    if (!closed_through && dateIn(routineOf(terms).timeZone, knownFromMs ?? 0) > date) continue;
    const later = digest && next && next > date ? await closedDay(db, fund, 'custodian', next) : undefined;
    const passedOver = ((later && missingBefore(later))?.first ?? '9999') <= date;
    if ((closed_through ?? '') < date || passedOver) late.push({ supervision });
    else if (digest) closed.push({ supervision, holdings: await holdingsIn(db, fund, digest, currency) });
  }
  return [...late, ...pooled(closed)];
}

export const fundsOfManager = ({ db }: Db, manager: string) =>
  db
    .selectFrom('limit_families as member')
    .leftJoin('books', (join) => join.onRef('books.fund', '=', 'member.fund').on('books.side', '=', 'custodian'))
    .select(['member.fund', 'books.closed_through'])
    .where('member.manager', '=', manager)
    .orderBy('member.fund');
