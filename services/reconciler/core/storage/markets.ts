import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import { bothSides, SIDES } from '../../../../contracts/primitives';
import { addLinked } from '../../../../shared/accounting/market/market-events';
import { listedIn } from '../../../../shared/accounting/narrowing/narrow';
import { widen, widenDefinitions } from '../../../../shared/accounting/narrowing/widen';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { loadMarket } from '../../../../shared/book/stored/market-day';
import type { Carry } from '../../engine/day/context/carry';
import type { Days } from '../../engine/day/context/day-context';
import type { Db } from '../context/reconciler';

// A stored day has only its fund's securities. Whatever asks about another first adds it from the day's market.

export const marketOf = (db: Db, { market = '' }: BookState) => loadMarket(db, market);

/** With the prices and reference data of more securities, or else of all. */
export const withMarket = async (db: Db, state: BookState, rules: Rules, wanted?: Iterable<string>) =>
  state.market ? widen(state, await marketOf(db, state), rules, wanted) : state;

export const dayWithMarket = async (db: Db, day: ClosedDay, rules: Rules, wanted?: Iterable<string>) => ({
  ...day,
  state: await withMarket(db, day.state, rules, wanted),
});

export const withDefinitions = async (db: Db, state: BookState, wanted?: Iterable<string>) =>
  state.market ? widenDefinitions(state, await marketOf(db, state), wanted) : state;

/** Collects every string of a carry. Some are securities, and taking all means that a new field cannot be missed. */
function addTextsIn(value: unknown, texts: Set<string>): void {
  if (typeof value === 'string') texts.add(value);
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) addTextsIn(part, texts);
}

/** Each book's day with what it knows of the other's securities, and of those in breaks that are carried over. */
export async function comparable(db: Db, days: Days, carry: Carry, rules: Rules): Promise<Days> {
  if (SIDES.every((side) => !days[side].state.market)) return days;
  const wanted = new Set(SIDES.flatMap((side) => [...listedIn(days[side].state)]));
  addTextsIn(carry, wanted);
  const markets = {
    manager: await marketOf(db, days.manager.state),
    custodian: await marketOf(db, days.custodian.state),
  };
  for (const { security, into } of SIDES.flatMap((side) => days[side].records.actions)) {
    if (into && wanted.has(security)) wanted.add(into);
  }
  addLinked(wanted, (security) => SIDES.flatMap((side) => markets[side].linkedTo(security)));
  return bothSides((side) => ({ ...days[side], state: widen(days[side].state, markets[side], rules, wanted) }));
}
