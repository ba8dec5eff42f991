import type {
  ActionRecord,
  AnyRecord,
  DistributionRecord,
  ExpenseRecord,
  PocketRecord,
} from '../../../../contracts/books/records';
import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { byCodePoint } from '../../../../shared/base/collections';
import { type Field, type Items, type Kind, keyOf, type Outcome } from './kind';
import { buckets, Matcher } from './passes';

/** A kind of record that comes seldom, and singly. */
export interface NoticeKind<R extends AnyRecord> extends Kind<R> {
  /** Records that agree on these are likely to be the same one, whatever else differs. */
  likeness: readonly Field<R>[];
}

export const ACTIONS: NoticeKind<ActionRecord> = {
  area: 'corporate-action',
  key: 'security',
  labels: ['date', 'security', 'kind', 'perShare', 'currency', 'taxRate', 'payDate', 'into'],
  figures: [],
  tolerable: [],
  likeness: ['security', 'kind'],
};

export const EXPENSES: NoticeKind<ExpenseRecord> = {
  area: 'expense',
  key: 'name',
  labels: ['date', 'kind', 'name', 'from', 'until', 'due', 'currency'],
  figures: ['amount'],
  tolerable: [],
  likeness: ['kind', 'name'],
};

export const DISTRIBUTIONS: NoticeKind<DistributionRecord> = {
  area: 'distribution',
  key: 'class',
  labels: ['date', 'type', 'class', 'perUnit', 'payDate'],
  figures: ['amount'],
  tolerable: [],
  likeness: ['type', 'class'],
};

export const POCKETS: NoticeKind<PocketRecord> = {
  area: 'side-pocket',
  key: 'pocket',
  labels: ['date', 'type', 'pocket', 'security', 'settleDate'],
  figures: ['amount'],
  tolerable: [],
  likeness: ['type', 'pocket', 'security'],
};

/** These recur, so two that lie further apart are two occasions, and each side has missed one. */
const NEAR_DAYS = 14;

/** By ref, then one to one. What is alike, near in time and left on both sides is paired in date order, as suggested breaks. */
export function matchNotices<R extends AnyRecord>(kind: NoticeKind<R>, all: Items<R>): Outcome<R> {
  const matcher = new Matcher(kind, undefined);
  const left = matcher.pair('one-to-one', matcher.byRef(all), matcher.allFields);
  for (const alike of buckets(left, keyOf(kind.likeness))) {
    const inDateOrder = (items: typeof alike.manager) =>
      items.toSorted((a, b) => byCodePoint(a.record.date, b.record.date));
    const theirs = inDateOrder(alike.custodian);
    for (const ours of inDateOrder(alike.manager)) {
      const at = theirs.findIndex(({ record }) => Math.abs(daysBetween(record.date, ours.record.date)) <= NEAR_DAYS);
      if (at >= 0) matcher.leaveOpen({ manager: [ours], custodian: theirs.splice(at, 1) }, true);
    }
    matcher.eachAlone(matcher.left(alike));
  }
  return matcher;
}
