import type { BookState } from '../../../../../contracts/books/closed-day';
import type { Instrument } from '../../../../../contracts/events/instruments';
import type { MarketDay } from '../../../../../shared/accounting/market/market-day';
import { addLinked, linkedSecurities } from '../../../../../shared/accounting/market/market-events';
import { listedIn } from '../../../../../shared/accounting/narrowing/narrow';
import { widenDefinitions } from '../../../../../shared/accounting/narrowing/widen';
import { append } from '../../../../../shared/base/collections';
import type { Db } from '../../../core/context/reconciler';
import { marketOf } from '../../../core/storage/markets';
import type { LimitInputs } from '../rules/model/limit-context';
import { nameKey } from '../rules/model/name-key';

/** Every name that a limit could group the instrument under. */
const namesOf = (instrument: Instrument): string[] =>
  [instrument.security, instrument.issuer, instrument.originator, ...linkedSecurities(instrument)].flatMap((name) =>
    name ? nameKey(name) : [],
  );

type IssuesByName = Map<string, { security: string; names: string[] }[]>;
const indexes = new WeakMap<MarketDay, IssuesByName>();

function issuesByNameIn(market: MarketDay): IssuesByName {
  let byName = indexes.get(market);
  if (byName) return byName;
  byName = new Map();
  for (const instrument of market.definitions.values()) {
    const entry = { security: instrument.security, names: namesOf(instrument) };
    for (const name of entry.names) append(byName, name, entry);
  }
  indexes.set(market, byName);
  return byName;
}

/**
 * Adds the reference data that a limit on a share of an issue needs: the issuer's other issues, held or not, and the
 * securities that the manager's other funds hold. The issues related to the instruments in `others` are added too.
 */
export async function withRelatedIssues(
  db: Db,
  state: BookState,
  { terms, otherFunds = [] }: LimitInputs,
  others: readonly Instrument[] = [],
): Promise<BookState> {
  if (!state.market || !terms.limits?.some(({ shape }) => shape === 'issue')) return state;
  const market = await marketOf(db, state);
  const byName = issuesByNameIn(market);
  const own = [...[...listedIn(state)].map(nameKey), ...[...(state.instruments ?? []), ...others].flatMap(namesOf)];
  const wanted = new Set(otherFunds.flatMap(({ holdings = [] }) => holdings.map(({ security }) => security)));
  addLinked(new Set(own), (name) => {
    const related = byName.get(name) ?? [];
    for (const { security } of related) wanted.add(security);
    return related.flatMap(({ names }) => names);
  });
  return widenDefinitions(state, market, wanted);
}
