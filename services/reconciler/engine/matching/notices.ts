import type { NoticeArea, RecordOf } from '../../../../contracts/books/record-areas';
import type {
  ActionRecord,
  AnyRecord,
  DistributionRecord,
  ExpenseRecord,
  PocketRecord,
} from '../../../../contracts/books/records';
import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { byCodePoint } from '../../../../shared/base/collections';
import { buckets, Matcher } from './matcher';
import { type Field, type Items, keyOf, type MatchResult, type RecordKind } from './record-kind';

/** A kind of record that comes seldom, and singly. */
export interface NoticeKind<R extends AnyRecord> extends RecordKind<R> {
  /** Records that agree on these are likely to be the same one, whatever else differs. */
  likeness: readonly Field<R>[];
}

const ACTIONS: NoticeKind<ActionRecord> = {
  area: 'corporate-action',
  key: 'security',
  labels: ['date', 'security', 'kind', 'perShare', 'currency', 'taxRate', 'payDate', 'into'],
  figures: [],
  tolerable: [],
  likeness: ['security', 'kind'],
};

const EXPENSES: NoticeKind<ExpenseRecord> = {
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

const POCKETS: NoticeKind<PocketRecord> = {
  area: 'side-pocket',
  key: 'pocket',
  labels: ['date', 'type', 'pocket', 'security', 'settleDate'],
  figures: ['amount'],
  tolerable: [],
  likeness: ['type', 'pocket', 'security'],
};

export const NOTICE_KINDS: { [A in NoticeArea]: NoticeKind<RecordOf<A>> } = {
  'corporate-action': ACTIONS,
  expense: EXPENSES,
  distribution: DISTRIBUTIONS,
  'side-pocket': POCKETS,
};

/** Notices recur, so two that are further apart than this are taken for two occasions, each missed by one side. */
const NEAR_DAYS = 14;

/**
 * Matches by ref, then one to one. Of what is left, records that are alike and near in time are paired in date order,
 * as suggested breaks.
 */
export function matchNotices<R extends AnyRecord>(kind: NoticeKind<R>, all: Items<R>): MatchResult<R> {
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
