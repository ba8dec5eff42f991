import type { Missing } from '../../../../../../contracts/duties/limit-results';
import type { LimitOf } from '../../../../../../contracts/terms/limits';
import { abs, type Decimal, format, money, mulDiv } from '../../../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../../../shared/base/collections';
import { judgeRatio, largestFirst } from '../model/judge-ratio';
import type { LimitContext, Outcome } from '../model/limit-context';
import { grossOf } from '../model/measure';
import type { Deal } from '../model/portfolio';
import { select } from '../model/select';
import { exactly, maybeCounted, positive, total } from '../model/span';

const lesser = (a: Decimal, b: Decimal) => (a < b ? a : b);

/**
 * How much of each trade in one contract opened a position. Trades carry no time, so they are taken in `ref`
 * order, from the position of the close before.
 */
function openedBy(deals: readonly Deal[]): Map<Deal, Decimal> {
  let held = must(deals[0], 'a trade').opening;
  return new Map(
    deals.map((deal) => {
      const closed = lesser(abs(deal.quantity), positive(deal.quantity > 0n ? -held : held));
      held += deal.quantity;
      return [deal, abs(deal.quantity) - closed];
    }),
  );
}

/** One day's trades as a share of the previous close's net assets. */
export function dealingOutcome(limit: LimitOf<'dealing'>, { portfolio, lists }: LimitContext): Outcome {
  const { deals, date, previousNetAssets } = portfolio;
  if (!deals) return { findings: undefined, missing: [{ what: 'trades', of: date }] };
  const chosen = select(deals, limit.trades, date, lists);
  const bySecurity = groupBy(
    chosen.map(({ item }) => item),
    ({ security }) => security,
  );
  const opened = new Map([...bySecurity.values()].flatMap((group) => [...openedBy(group)]));
  const countedOf = (deal: Deal): Decimal =>
    ({
      buys: positive(deal.quantity),
      sales: positive(-deal.quantity),
      opening: opened.get(deal) ?? 0n,
      all: abs(deal.quantity),
    })[limit.count];

  const missing: Missing[] = previousNetAssets < 0n ? [{ what: 'positive-base' }] : [];
  const lines = chosen.flatMap(({ item, doubt }) => {
    const counted = countedOf(item);
    if (counted === 0n) return [];
    if (doubt) missing.push(doubt);
    const size = exactly(mulDiv(grossOf(item, portfolio), counted, abs(item.quantity)));
    const span = doubt ? maybeCounted(size) : size;
    return { span, name: item.security, ref: item.trade.ref, quantity: format(counted), amount: money(span.known) };
  });
  const figures = judgeRatio(total(lines.map(({ span }) => span)), exactly(previousNetAssets), limit, 2);
  const holdings = largestFirst(lines.map(({ span: _, ...shown }) => shown));
  return { findings: [{ subject: '', ...figures, holdings }], missing };
}
