import type { Contribution, Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { FundFigure, LimitOf, Part } from '../../../../../../contracts/terms/limits';
import { type Decimal, format, money } from '../../../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../../../shared/base/collections';
import { judgeRatio, largestFirst } from '../model/judge-ratio';
import type { LimitContext, Outcome } from '../model/limit-context';
import { MEASURES } from '../model/measure';
import { nameKey } from '../model/name-key';
import type { Item, Portfolio } from '../model/portfolio';
import { fieldOf, isMissing, select } from '../model/select';
import { exactly, maybeCounted, negated, type Span, total, UNKNOWN_SIZE } from '../model/span';

interface SumLine {
  span: Span;
  shown: Contribution;
  item?: Item;
}

const FIGURES: Record<FundFigure, (portfolio: Portfolio) => Decimal> = {
  'net-assets': ({ netAssets }) => netAssets,
  'total-assets': ({ totalAssets }) => totalAssets,
  'non-cash-assets': ({ nonCashAssets }) => nonCashAssets,
};

function linesOf(part: Part, { portfolio, lists }: LimitContext, missing: Missing[]): SumLine[] {
  const { figure, cash, measure = 'value' } = part;
  const sign = part.less ? -1n : 1n;
  const line = (name: string, amount: Decimal): SumLine => ({
    span: exactly(sign * amount),
    shown: { name, amount: money(sign * amount) },
  });
  if (figure) return [line(figure, FIGURES[figure](portfolio))];
  if (cash) {
    const accounts = portfolio.cash.filter(({ code, value }) => value !== 0n && cash.some((each) => each === code));
    return accounts.map(({ account, value }) => line(account, value));
  }
  return select(portfolio.holdings, must(part.holdings, 'a part'), portfolio.date, lists).map(({ item, doubt }) => {
    const amount = MEASURES[measure](item, portfolio);
    missing.push(...[doubt, amount].filter(isMissing));
    const size = isMissing(amount) ? (measure === 'net' ? { known: 0n } : UNKNOWN_SIZE) : exactly(amount);
    const span = part.less ? negated(size) : size;
    const counted = doubt || isMissing(amount) ? undefined : money(span.known);
    const shown = { name: item.security, quantity: format(item.quantity), amount: counted };
    return { span: doubt ? maybeCounted(span) : span, shown, item };
  });
}

/** A sum of holdings or cash as a share of a base such as net assets, for the whole fund or for each group. */
export function ratioOutcome(limit: LimitOf<'ratio'>, context: LimitContext): Outcome {
  const missing: Missing[] = [];
  const linesIn = (parts: readonly Part[]) => parts.flatMap((part) => linesOf(part, context, missing));
  const lines = linesIn(limit.sum);
  const base = total(linesIn(limit.against ?? [{ figure: limit.of }]).map(({ span }) => span));
  if (base.known < 0n) missing.push({ what: 'positive-base' });
  const finding = (subject: string, own: SumLine[], maybe: Span): Finding => ({
    subject,
    ...judgeRatio(total([...own.map(({ span }) => span), maybe]), base, limit, 2),
    holdings: largestFirst(own.map(({ shown }) => shown)),
  });
  const { per } = limit;
  if (!per) return { findings: [finding('', lines, exactly(0n))], missing };

  const named = lines.map((line) => {
    const item = must(line.item, 'a holding');
    const group = per === 'security' ? item.security : fieldOf(item, per);
    return { ...line, group, subject: isMissing(group) ? item.security : group };
  });
  // A holding whose group is unknown may belong to any group. It is also judged alone, as it may breach by itself.
  const ungrouped = named.filter(({ group }) => isMissing(group));
  missing.push(...ungrouped.map(({ group }) => group).filter(isMissing));
  const ofUngrouped = total(ungrouped.map(({ span }) => maybeCounted(span)));
  const ofAll = total(named.map(({ span }) => maybeCounted(span)));
  const groups = groupBy(named, ({ subject }) => (per === 'security' ? subject : nameKey(subject)));
  const findings = [...groups.values()].map((own) => {
    const { subject, group } = must(own[0], 'a holding');
    return finding(subject, own, isMissing(group) ? ofAll : ofUngrouped);
  });
  return { findings, missing };
}
