import type { TradeRecord } from '../../../../contracts/books/records';
import { bothSides } from '../../../../contracts/primitives';
import type { Tolerance } from '../../../../contracts/terms/terms';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { type Candidate, type MatchHandler, matchAlike, weightOf, withInterest } from './alike';
import { buckets, isPair, Matcher, worthSearching } from './matcher';
import { firstOf, type Item, type Items, keyOf, type MatchResult, type RecordKind, total } from './record-kind';

type Trade = Item<TradeRecord>;

export const TRADES: RecordKind<TradeRecord> = {
  area: 'trade',
  key: 'security',
  labels: ['date', 'security', 'side', 'settleDate', 'instrument', 'currency', 'settlementRate'],
  figures: ['quantity', 'gross', 'fees', 'accruedInterest', 'exCoupon'],
  tolerable: ['gross', 'fees', 'accruedInterest'],
  descriptive: ['counterparty', 'broker'],
};

/**
 * Matches trades by ref, then by the passes of `matchAlike`, then by totals, then within the tolerance. What is left of
 * one date, security and side becomes one suggested break. Trades dated up to `previousDate` were carried over from it.
 */
export function matchTrades(
  all: Items<TradeRecord>,
  previousDate: string,
  tolerance?: Tolerance,
): MatchResult<TradeRecord> {
  const matcher = new Matcher(TRADES, tolerance);
  const unpaired = matcher.byRef(all);
  const fresh = worthSearching(all, unpaired, previousDate, keyOf(TRADES.labels));
  const handler: MatchHandler<TradeCandidate> = {
    agree: (ours, theirs) => sumsAgree(itemsIn(ours), itemsIn(theirs)),
    onMatch: (pass, ours, theirs) => matcher.match(pass, { manager: itemsIn(ours), custodian: itemsIn(theirs) }),
  };
  for (const bucket of splitByLabels(fresh)) {
    if (!isPair(bucket)) continue;
    matchAlike(
      bothSides((side) => bucket[side].map(candidateOf)),
      handler,
    );
    let left = matcher.left(bucket);
    if (!isPair(left)) continue;
    if (sumsAgree(left.manager, left.custodian)) {
      matcher.match('totals', left);
      continue;
    }
    left = matcher.withinTolerance(left);
    if (isPair(left) && matcher.tolerated(left)) matcher.match('tolerance', left);
  }
  for (const rest of buckets(matcher.left(unpaired), keyOf<TradeRecord>(['date', 'security', 'side']))) {
    if (isPair(rest)) matcher.leaveOpen(rest, true);
    else matcher.eachAlone(rest);
  }
  return matcher;
}

const otherLabels = keyOf<TradeRecord>(TRADES.labels.filter((label) => label !== 'security' && label !== 'side'));

/**
 * Splits trades by their labels. Trades of one security and side mostly share the other labels, so a full key is made
 * only where they do not.
 */
function splitByLabels(items: Items<TradeRecord>): Items<TradeRecord>[] {
  return buckets(items, ({ record }) => record.security)
    .flatMap((bucket) => buckets(bucket, ({ record }) => record.side))
    .flatMap((bucket) => {
      const first = firstOf(bucket);
      const same = ({ record }: Trade) => TRADES.labels.every((label) => record[label] === first[label]);
      return bucket.manager.every(same) && bucket.custodian.every(same) ? bucket : buckets(bucket, otherLabels);
    });
}

const sumsAgree = (a: Trade[], b: Trade[]): boolean =>
  TRADES.figures.every((figure) => total(a, figure) === total(b, figure));

type TradeCandidate = Candidate & { item: Trade };

const itemsIn = (group: TradeCandidate[]): Trade[] => group.map(({ item }) => item);

function candidateOf(item: Trade): TradeCandidate {
  const { quantity, gross, fees, accruedInterest, exCoupon, orderRef } = item.record;
  const weight = weightOf(decimal(quantity), decimal(gross), decimal(fees));
  const fingerprint = withInterest(weight, decimal(accruedInterest || '0') + decimal(exCoupon || '0'));
  return { item, weight, fingerprint, order: orderRef, taken: false };
}
