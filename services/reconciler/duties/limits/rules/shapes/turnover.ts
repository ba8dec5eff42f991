import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { LimitOf } from '../../../../../../contracts/terms/limits';
import { decimal, money, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { indexBy } from '../../../../../../shared/base/collections';
import { judgeRatio } from '../model/judge-ratio';
import type { LimitContext, LimitInputs, Outcome, Turnover } from '../model/limit-context';
import { grossOf } from '../model/measure';
import { nameKey } from '../model/name-key';
import type { Portfolio } from '../model/portfolio';
import { select } from '../model/select';
import { exactly, maybeCounted, total, UNKNOWN_SIZE } from '../model/span';

/** Adds a day's trades to the year's turnover, which starts again each January. */
export function rollTurnover(
  before: Turnover,
  previousDate: string,
  portfolio: Portfolio,
  inputs: LimitInputs,
): Turnover {
  const { terms, lists } = inputs;
  const { date, deals } = portfolio;
  const sameYear = previousDate.slice(0, 4) === date.slice(0, 4);
  const nothingEarlier = !sameYear || (terms.supervision?.inception ?? '') >= previousDate;
  return (terms.limits ?? [])
    .filter((limit) => limit.shape === 'turnover')
    .map(({ id, trades }) => {
      const earlier = sameYear ? before.find(({ limit }) => limit === id) : undefined;
      const brokers = indexBy(earlier?.brokers ?? [], ({ broker }) => nameKey(broker));
      let { unnamed = 0, gap } = earlier ?? {};
      if (!earlier && !nothingEarlier) gap = { what: 'earlier-trades', of: previousDate };
      if (!deals) gap ??= { what: 'trades', of: date };
      for (const { item, doubt } of select(deals ?? [], trades, date, lists)) {
        gap ??= doubt;
        if (doubt) continue;
        const { broker = '' } = item.trade;
        if (!broker) unnamed++;
        const held = brokers.get(nameKey(broker)) ?? { broker, amount: '0' };
        brokers.set(nameKey(broker), { ...held, amount: money(decimal(held.amount) + grossOf(item, portfolio)) });
      }
      return { limit: id, brokers: [...brokers.values()], unnamed, gap };
    });
}

/** Each broker's share of the year's trades. */
export function turnoverOutcome(limit: LimitOf<'turnover'>, { turnover }: LimitContext): Outcome {
  const { brokers = [], unnamed = 0, gap } = turnover.find((tally) => tally.limit === limit.id) ?? {};
  const missing: Missing[] = [
    ...(gap ? [gap] : []),
    ...(unnamed > 0 ? [{ what: 'broker', of: String(unnamed) } as const] : []),
  ];
  const all = exactly(sum(brokers, ({ amount }) => decimal(amount)));
  const unattributed = gap
    ? UNKNOWN_SIZE
    : maybeCounted(exactly(decimal(brokers.find(({ broker }) => !broker)?.amount ?? '0')));
  const findings = brokers
    .filter(({ broker }) => broker)
    .map(({ broker, amount }): Finding => {
      const figures = judgeRatio(total([exactly(decimal(amount)), unattributed]), all, limit, 2);
      return { subject: broker, ...figures, state: gap ? 'unknown' : figures.state, holdings: [] };
    });
  return { findings, missing };
}
