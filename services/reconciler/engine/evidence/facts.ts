import type {
  CashStatement,
  HeldPosition,
  StatedMovement,
  StatedTrade,
  TradesStatement,
} from '../../../../contracts/files/statements';
import type { EvidenceVerdict } from '../../../../contracts/reports/report';
import { addDays, daysAfter } from '../../../../shared/accounting/calendar/date';
import { decimal, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, orderBy } from '../../../../shared/base/collections';
import { periodOf } from '../tables/periods';

export interface About {
  date: string;
  source: EvidenceVerdict['source'];
  /** For cash, the books' name for the account. Otherwise the third party's, or empty. */
  account: string;
  /** What it does not list may still exist. */
  partial?: boolean | undefined;
}

/** What a third party says of one account on one calendar day. */
export type Fact = About &
  (
    | { kind: 'cash'; opening?: string | undefined; closing?: string | undefined; movements: StatedMovement[] }
    | { kind: 'trades'; trades: StatedTrade[] }
    | { kind: 'holdings'; settled?: boolean; positions: Pick<HeldPosition, 'security' | 'quantity' | 'isin'>[] }
  );

export type Filed<K extends Fact['kind'] = Fact['kind']> = Extract<Fact, { kind: K }> & { upload: number };

/** A statement also speaks for its quiet days: it says that nothing moved. */
export function cashFacts(statement: CashStatement, about: Omit<About, 'date'>): Fact[] {
  const period = periodOf(statement);
  if (!period) return [];
  const { opening, closing, openingDate = period.from, balanced } = statement;
  const after = openingDate < period.from ? openingDate : addDays(period.from, -1);
  const byDate = groupBy(statement.movements, ({ date }) => (date < period.through ? date : period.through));
  let balance = decimal(opening ?? '0');
  return Array.from(daysAfter(after, period.through), (date, index): Fact => {
    const movements = byDate.get(date) ?? [];
    const before = balance;
    balance += sum(movements, ({ amount }) => decimal(amount));
    const stated = date === period.through && closing !== null ? money(decimal(closing)) : undefined;
    return {
      kind: 'cash',
      date,
      ...about,
      opening: balanced || (index === 0 && opening !== null) ? money(before) : undefined,
      closing: balanced ? money(balance) : stated,
      movements,
    };
  });
}

export function tradeFacts(statement: TradesStatement, about: Omit<About, 'date'>): Fact[] {
  const period = periodOf(statement);
  const byDate = groupBy(statement.trades, ({ date }) => date);
  const dates = period ? [...daysAfter(addDays(period.from, -1), period.through)] : [];
  return dates.map((date) => ({ kind: 'trades', date, ...about, trades: byDate.get(date) ?? [] }));
}

/** Of two statements for one account and day the later upload stands, unless it carries on from the earlier. */
export function standingFacts(facts: readonly Filed[]): Filed[] {
  const rivals = groupBy(facts, ({ kind, source, account, date }) => [kind, source, account, date].join('\n'));
  const later = (earlier: Filed, next: Filed): Filed => {
    if (earlier.kind !== 'cash' || next.kind !== 'cash') return next;
    const carriesOn =
      next.opening !== undefined && next.opening === earlier.closing && next.opening !== earlier.opening;
    return carriesOn
      ? { ...next, opening: earlier.opening, movements: [...earlier.movements, ...next.movements] }
      : next;
  };
  return [...rivals.values()]
    .map((group) => group.sort((a, b) => a.upload - b.upload).reduce(later))
    .sort(orderBy(({ date }) => date));
}

export const ofKind = <K extends Fact['kind']>(facts: readonly Filed[], kind: K) =>
  facts.filter((fact): fact is Filed & Filed<K> => fact.kind === kind);
