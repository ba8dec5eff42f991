import type { BookFlag, Entitlement, Position, SidePocket } from '../../../../contracts/books/closed-day';
import type { DayRecords } from '../../../../contracts/books/records';
import type { Terms } from '../../../../contracts/terms/terms';
import { indexBy, orderBy } from '../../../base/collections';
import { quoted } from '../../../base/input-error';
import { foreign } from '../../chart/accounts';
import { decimal, money, sum } from '../../decimal/decimal';
import { Unbookable } from '../../events/unbookable';
import { carryingValue, moduleOf } from '../../instruments/modules';
import type { Rates } from '../../market/rates';
import { couponPassed, owedFor, settlesIn } from '../entries';

interface PocketDay {
  date: string;
  records: DayRecords;
  entitlements: readonly Entitlement[];
  /** The positions at the last close. */
  opening: readonly Position[];
  /** `rollPockets` sets `pocket` on those that are set aside. */
  positions: Position[];
  rates: Rates;
  terms: Terms;
}

/**
 * Throws if an entitlement would add to a position on the other side of a pocket's boundary, as one position cannot be
 * both inside and outside.
 */
function checkPocketsStayApart(opening: readonly Position[], entitlements: readonly Entitlement[]): void {
  const owners = new Map(opening.map(({ security, pocket }) => [security, pocket]));
  for (const { security, quantities } of entitlements) {
    const owner = owners.get(security);
    for (const { security: joined } of quantities) {
      if (owners.has(joined) && owners.get(joined) !== owner) {
        const mixed = `${quoted(security)} would add to ${quoted(joined)} across the edge of a side pocket`;
        throw new Unbookable('events', `${mixed}; set both aside in one pocket, or keep them as separate lines`);
      }
      owners.set(joined, owner);
    }
  }
}

/** A side pocket owns its holdings, and all that they bring in until it is paid to the pocket's holders. */
export function rollPockets(
  before: readonly SidePocket[],
  { date, records, entitlements, opening, positions, rates, terms }: PocketDay,
) {
  const flags: BookFlag[] = [];
  if (before.length + records.pockets.length === 0) return { pockets: [], flags };
  checkPocketsStayApart(opening, entitlements);
  const held = indexBy(positions, ({ security }) => security);

  const pockets = new Map(
    before.map(({ pocket, since, securities, realised }) => {
      const inside = new Set(securities);
      const own = entitlements.filter(({ security }) => inside.has(security));
      for (const { security } of own.flatMap(({ quantities }) => quantities)) inside.add(security);
      const income = sum(
        own.flatMap(({ amounts }) => amounts),
        ({ amount, currency }) => rates.convert(decimal(amount), foreign(currency, terms)),
      );
      const proceeds = sum(records.trades, (trade) =>
        inside.has(trade.security)
          ? rates.convert(owedFor(trade), settlesIn(trade)) - rates.convert(couponPassed(trade), trade.currency)
          : 0n,
      );
      return [pocket, { since, inside, realised: decimal(realised) + income + proceeds }];
    }),
  );

  for (const { event, pocket, security, amount = '0' } of records.pockets) {
    const taken = security && [...pockets.values()].some(({ inside }) => inside.has(security));
    if (security && (taken || !held.has(security))) {
      flags.push({ code: 'pocket-not-held', subject: security, value: pocket });
      continue;
    }
    if (security && moduleOf(held.get(security)?.kind).offset) {
      const reason = `${quoted(security)} is settled daily, so it has no value to set aside`;
      throw new Unbookable('events', `${reason}; cancel ${quoted(event)}`);
    }
    const entry = pockets.get(pocket) ?? { since: date, inside: new Set<string>(), realised: 0n };
    pockets.set(pocket, entry);
    if (security) entry.inside.add(security);
    entry.realised -= decimal(amount);
  }

  const rolled = [...pockets].flatMap(([pocket, { since, inside, realised }]): SidePocket[] => {
    const own = positions.filter(({ security }) => inside.has(security));
    for (const position of own) position.pocket = pocket;
    if (realised < 0n) flags.push({ code: 'pocket-overdrawn', subject: pocket, value: money(realised) });
    if (own.length === 0 && realised === 0n) return [];
    const securities = own.map(({ security }) => security);
    return [
      { pocket, since, securities, realised: money(realised), netAssets: money(realised + sum(own, carryingValue)) },
    ];
  });
  return { pockets: rolled.sort(orderBy(({ pocket }) => pocket)), flags };
}
