import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import { type LimitOf, supervisionOf } from '../../../../../../contracts/terms/limits';
import { decimal, format } from '../../../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../../../shared/base/collections';
import { isOpen } from '../model/binding';
import { judgeRatio, largestFirst } from '../model/judge-ratio';
import type { LimitContext, OtherFunds, Outcome } from '../model/limit-context';
import { nameKey } from '../model/name-key';
import { type Item, itemOf } from '../model/portfolio';
import { fieldOf, isMissing, select } from '../model/select';
import { exactly, maybeCounted, type Span, total, UNKNOWN_SIZE } from '../model/span';

type Limit = LimitOf<'issue'>;

/**
 * Whether another of the manager's funds counts toward the limit. Undefined if that needs open periods that it lacks.
 */
function counts({ across, exceptIndexFunds }: Limit, other: OtherFunds, date: string): boolean | undefined {
  const { vehicle, indexFund, openPeriods } = supervisionOf(other);
  if (exceptIndexFunds && indexFund) return false;
  if (across === 'portfolios') return true;
  if (across === 'funds') return vehicle !== 'private-portfolio';
  return vehicle === 'periodic-open' ? openPeriods && isOpen(openPeriods, date) : vehicle === 'open-ended';
}

/** The security that stands for an item's issue. A second listing or a locked-up line belongs to the main listing. */
const listedLine = ({ security, instrument }: Item): string =>
  instrument?.pricedAs ?? instrument?.mainListing ?? security;

function linesOf(limit: Limit, items: readonly Item[], { portfolio: { date }, lists }: LimitContext) {
  const free = (item: Item) => limit.of !== 'float' || (item.instrument?.lockedUntil ?? '') <= date;
  return select(items.filter(free), limit.holdings, date, lists).map(({ item, doubt }) => {
    const group = limit.per === 'security' ? listedLine(item) : fieldOf(item, limit.per);
    const subject = isMissing(group) ? item.security : group;
    const span = doubt ? maybeCounted(exactly(item.quantity)) : exactly(item.quantity);
    return {
      item,
      subject,
      key: nameKey(subject),
      span,
      doubt,
      ungrouped: isMissing(group),
      doubts: [doubt, group].filter(isMissing),
    };
  });
}

/** What the other funds hold. They are not named, because this fund's readers may not be allowed to see them. */
function otherFundsLines(limit: Limit, context: LimitContext, missing: Missing[]) {
  const { otherFunds, terms, portfolio } = context;
  if (limit.across === 'fund') return [];
  if (!otherFunds) missing.push({ what: 'other-funds' });
  else if (!terms.manager) missing.push({ what: 'manager' });
  const counted = (otherFunds ?? []).filter((other) => counts(limit, other, portfolio.date) !== false);
  const late = counted.filter(({ holdings }) => !holdings).length;
  if (late > 0) missing.push({ what: 'other-closes', of: String(late) });
  return counted.flatMap((other) => {
    // This book's reference data comes first: another may spell the same security's issuer differently.
    const described = (other.holdings ?? []).map((item) =>
      portfolio.instruments.has(item.security)
        ? itemOf(item.security, item.quantity, portfolio.instruments, item.currency)
        : item,
    );
    const lines = linesOf(limit, described, context);
    if (counts(limit, other, portfolio.date)) return lines;
    const doubts: Missing[] = [{ what: 'openPeriods' }];
    return lines.map((line) => ({ ...line, span: maybeCounted(line.span), doubts }));
  });
}

/** Each group's issues that any of the books knows, once each. One that has matured counts only while it is held. */
function issuesOf(limit: Limit, context: LimitContext, held: readonly Item[]) {
  const { instruments, date } = context.portfolio;
  const outstanding = [...instruments.values()]
    .filter(({ maturity }) => !maturity || maturity > date)
    .map(({ security }) => itemOf(security, 1n, instruments, context.terms.currency));
  const issues = new Map<string, Item>();
  for (const item of [...outstanding, ...held]) {
    const line = listedLine(item);
    if (item.security === line || !issues.has(line)) issues.set(line, { ...item, quantity: 1n });
  }
  return groupBy(linesOf(limit, [...issues.values()], context), ({ key }) => key);
}

/** The share of an issue or its float that the fund holds, alone or with the manager's other funds. */
export function issueOutcome(limit: Limit, context: LimitContext): Outcome {
  const own = linesOf(limit, [...context.portfolio.holdings, ...context.portfolio.pocketed], context);
  if (own.length === 0) return { findings: [], missing: [] };
  const missing: Missing[] = [];
  const theirs = otherFundsLines(limit, context, missing);
  const unseen = missing.length > 0 || [...own, ...theirs].some(({ ungrouped }) => ungrouped);
  const theirsBy = groupBy(theirs, ({ key }) => key);
  const issues = issuesOf(
    limit,
    context,
    [...theirs, ...own].map(({ item }) => item),
  );
  const field = limit.of === 'float' ? 'floatSize' : 'issueSize';
  if (theirs.some(({ ungrouped }) => ungrouped)) missing.push({ what: 'other-reference-data' });

  const findings = [...groupBy(own, ({ key }) => key)].map(([key, lines]): Finding => {
    const { subject } = must(lines[0], 'a holding');
    const beside = theirsBy.get(key) ?? [];
    missing.push(...lines.flatMap(({ doubts }) => doubts));
    if (beside.some(({ doubts }) => doubts.length > 0)) missing.push({ what: 'other-reference-data' });
    const sizes = (issues.get(key) ?? lines).map(({ item, doubt }): Span => {
      const size = fieldOf(item, field);
      // Naming a security that only another fund has would reveal that fund's holding.
      const isKnown =
        context.portfolio.instruments.has(item.security) ||
        own.some((each) => listedLine(each.item) === listedLine(item));
      const doubts = [doubt, size].filter(isMissing);
      missing.push(...doubts.map((each): Missing => (isKnown ? each : { what: 'other-reference-data' })));
      const span = isMissing(size) ? UNKNOWN_SIZE : exactly(decimal(size));
      // A security's own size always counts in its base. The issuer's other issues count only if they fit the filter.
      return doubt && limit.per !== 'security' ? maybeCounted(span) : span;
    });
    const others = total(beside.map(({ span }) => span));
    const held = total([...lines.map(({ span }) => span), others, unseen ? UNKNOWN_SIZE : exactly(0n)]);
    return {
      subject,
      ...judgeRatio(held, total(sizes), limit, 0),
      others: limit.across === 'fund' ? undefined : format(others.known),
      holdings: largestFirst(lines.map(({ item }) => ({ name: item.security, quantity: format(item.quantity) }))),
    };
  });
  return { findings, missing };
}
