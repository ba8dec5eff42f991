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

export interface FactScope {
  date: string;
  source: EvidenceVerdict['source'];
  /** For cash, the books' name for the account. Otherwise the third party's, or empty. */
  account: string;
  /** The statement is incomplete, so what it does not list may still exist. */
  partial?: boolean | undefined;
}

/** What a third party says of one account on one calendar day. */
export type Fact = FactScope &
  (
    | { kind: 'cash'; opening?: string | undefined; closing?: string | undefined; movements: StatedMovement[] }
    | { kind: 'trades'; trades: StatedTrade[] }
    | {
        kind: 'holdings';
        settled?: boolean;
        positions: Pick<HeldPosition, 'security' | 'quantity' | 'isin' | 'face'>[];
      }
  );

export type UploadedFact<K extends Fact['kind'] = Fact['kind']> = Extract<Fact, { kind: K }> & { upload: number };

/** One fact for each day of the statement. A day with no movements gets one too, which says that nothing moved. */
export function cashFacts(statement: CashStatement, about: Omit<FactScope, 'date'>): Fact[] {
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

export function tradeFacts(statement: TradesStatement, about: Omit<FactScope, 'date'>): Fact[] {
  const period = periodOf(statement);
  const byDate = groupBy(statement.trades, ({ date }) => date);
  const dates = period ? [...daysAfter(addDays(period.from, -1), period.through)] : [];
  return dates.map((date) => ({ kind: 'trades', date, ...about, trades: byDate.get(date) ?? [] }));
}

/**
 * Keeps one fact for each account and day. A later upload replaces an earlier one, unless it opens where the earlier
 * one closed. Then the two are joined.
 */
export function standingFacts(facts: readonly UploadedFact[]): UploadedFact[] {
  const byAccountAndDay = groupBy(facts, ({ kind, source, account, date }) => [kind, source, account, date].join('\n'));
  const later = (earlier: UploadedFact, next: UploadedFact): UploadedFact => {
    if (earlier.kind !== 'cash' || next.kind !== 'cash') return next;
    const carriesOn =
      next.opening !== undefined && next.opening === earlier.closing && next.opening !== earlier.opening;
    return carriesOn
      ? { ...next, opening: earlier.opening, movements: [...earlier.movements, ...next.movements] }
      : next;
  };
  return [...byAccountAndDay.values()]
    .map((group) => group.sort((a, b) => a.upload - b.upload).reduce(later))
    .sort(orderBy(({ date }) => date));
}

export const ofKind = <K extends Fact['kind']>(facts: readonly UploadedFact[], kind: K) =>
  facts.filter((fact): fact is UploadedFact & UploadedFact<K> => fact.kind === kind);
