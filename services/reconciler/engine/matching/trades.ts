import type { TradeRecord } from '../../../../contracts/books/records';
import { bothSides } from '../../../../contracts/primitives';
import type { Tolerance } from '../../../../contracts/terms/terms';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { type Candidate, type Judge, matchAlike, weightOf, withInterest } from './alike';
import { firstOf, type Item, type Items, type Kind, keyOf, type Outcome, total } from './kind';
import { buckets, isPair, Matcher, worthSearching } from './passes';

type Trade = Item<TradeRecord>;

export const TRADES: Kind<TradeRecord> = {
  area: 'trade',
  key: 'security',
  labels: ['date', 'security', 'side', 'settleDate', 'instrument', 'currency', 'settlementRate'],
  figures: ['quantity', 'gross', 'fees', 'accruedInterest', 'exCoupon'],
  tolerable: ['gross', 'fees', 'accruedInterest'],
  descriptive: ['counterparty', 'broker'],
};

/** The six passes of the contract. Trades dated up to `previousDate` were carried over from it. */
export function matchTrades(
  all: Items<TradeRecord>,
  previousDate: string,
  tolerance?: Tolerance,
): Outcome<TradeRecord> {
  const matcher = new Matcher(TRADES, tolerance);
  const unpaired = matcher.byRef(all);
  const fresh = worthSearching(all, unpaired, previousDate, keyOf(TRADES.labels));
  const judge: Judge<Weighed> = {
    agree: (ours, theirs) => sumsAgree(itemsIn(ours), itemsIn(theirs)),
    onMatch: (pass, ours, theirs) => matcher.match(pass, { manager: itemsIn(ours), custodian: itemsIn(theirs) }),
  };
  for (const bucket of alike(fresh)) {
    if (!isPair(bucket)) continue;
    matchAlike(
      bothSides((side) => bucket[side].map(candidateOf)),
      judge,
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

/** Splits trades by their labels. Those of one security and side mostly share the rest, which spares making a key. */
function alike(items: Items<TradeRecord>): Items<TradeRecord>[] {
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

type Weighed = Candidate & { item: Trade };

const itemsIn = (group: Weighed[]): Trade[] => group.map(({ item }) => item);

function candidateOf(item: Trade): Weighed {
  const { quantity, gross, fees, accruedInterest, exCoupon, orderRef } = item.record;
  const weight = weightOf(decimal(quantity), decimal(gross), decimal(fees));
  const fingerprint = withInterest(weight, decimal(accruedInterest || '0') + decimal(exCoupon || '0'));
  return { item, weight, fingerprint, order: orderRef, taken: false };
}
