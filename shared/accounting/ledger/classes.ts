import type { ClassValue, Position } from '../../../contracts/books/closed-day';
import type { DayRecords } from '../../../contracts/books/records';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy, must } from '../../base/collections';
import { ACCOUNT, foreign } from '../chart/accounts';
import { type Decimal, decimal, divide, format, money, mulDiv, round, sum } from '../decimal/decimal';
import type { Rates } from '../market/rates';
import { credit, debit, type Entry } from './ledger';
import { dealt, grossDealt } from './unit-entries';

/** A class before its unit NAV is struck. Amounts are in the fund's currency. */
export interface ClassShare {
  id: string;
  netAssets: Decimal;
  units: Decimal;
  unrealised: Decimal;
  distributed: Decimal;
  lastNav?: string;
}

/** Splits an amount by weights. The last takes what rounding leaves. */
export function apportion(amount: Decimal, weights: readonly Decimal[]): Decimal[] {
  const whole = sum(weights, (weight) => weight);
  let left = amount;
  return weights.map((weight, index) => {
    const part = index === weights.length - 1 ? left : whole === 0n ? 0n : mulDiv(amount, weight, whole);
    left -= part;
    return part;
  });
}

/** The gains on holdings that the classes share, and that have not been realised. */
export const unrealisedIn = (positions: readonly Position[]): Decimal =>
  sum(positions, ({ pocket, marketValue, cost, historicCost = cost }) =>
    pocket ? 0n : decimal(marketValue) - decimal(historicCost),
  );

/** The class whose NAV this one shares, which is itself unless it is converted from another. */
export const poolOf = (terms: Terms, id: string): string =>
  terms.classes.find((entry) => entry.id === id)?.convertedFrom ?? id;

/** A class that is converted from another is the same units in another currency, so the two share by units. */
function shareWithinPools(shares: readonly ClassShare[], terms: Terms): void {
  for (const pool of groupBy(shares, ({ id }) => poolOf(terms, id)).values()) {
    // The class with most units goes last, so that one with none is left with nothing.
    const members = pool.toSorted((a, b) => Number(a.units > b.units) - Number(a.units < b.units));
    for (const figure of ['netAssets', 'unrealised'] as const) {
      const whole = sum(members, (member) => member[figure]);
      apportion(
        whole,
        members.map(({ units }) => units),
      ).forEach((part, index) => {
        must(members[index], 'a class')[figure] = part;
      });
    }
  }
}

/** A class with no units keeps its last unit NAV, or par, for the next subscription to deal at. */
export function classValues(shares: readonly ClassShare[], terms: Terms, rates: Rates): ClassValue[] {
  const places = terms.navDecimals;
  return shares.map(({ id, netAssets, units, unrealised, distributed, lastNav }) => {
    const entry = must(
      terms.classes.find((each) => each.id === id),
      `class ${id}`,
    );
    const currency = foreign(entry.currency, terms);
    const pool = shares.filter((share) => poolOf(terms, share.id) === poolOf(terms, id));
    const [assets, issued] = [sum(pool, (share) => share.netAssets), sum(pool, (share) => share.units)];
    const rate = rates.of(currency);
    // A converted class starts from the other's published NAV. Any other is rounded only once.
    const unitNav =
      issued === 0n
        ? round(lastNav ? decimal(lastNav) : divide(decimal(entry.par ?? '1'), rate, 18), places)
        : divide(divide(assets, issued, entry.convertedFrom || !currency ? places : 18), rate, places);
    return {
      class: id,
      netAssets: money(netAssets),
      units: money(units),
      unitNav: format(unitNav, places),
      ...(currency && { currency }),
      ...(unrealised !== 0n && { unrealised: money(unrealised) }),
      ...(distributed !== 0n && { distributed: format(distributed, places) }),
    };
  });
}

interface DayResult {
  /** The classes' together, without side pockets. */
  netAssets: Decimal;
  /** The day's change in `unrealisedIn`. */
  unrealised: Decimal;
  records: DayRecords;
  classFees: ReadonlyMap<string, Decimal>;
  rates: Rates;
}

/**
 * Shares the day's common result among the classes, in proportion to their net assets after dealing and distributions.
 */
export function shareAmongClasses(before: readonly ClassValue[], day: DayResult, terms: Terms) {
  const entries: Entry[] = [];
  const classes = terms.classes.map(({ id }) => {
    const previous = before.find((value) => value.class === id);
    const [netAssets, unrealised] = [decimal(previous?.netAssets ?? '0'), decimal(previous?.unrealised ?? '0')];
    const dealing = day.records.confirmations.filter((record) => record.class === id);
    const declared = day.records.distributions.filter((record) => record.class === id && record.amount);
    const share = {
      id,
      lastNav: previous?.unitNav,
      netAssets:
        netAssets - sum(declared, ({ amount = '0', currency }) => day.rates.convert(decimal(amount), currency)),
      units: decimal(previous?.units ?? '0') + sum(dealing, (record) => dealt(record, 'units')),
      unrealised,
      distributed: decimal(previous?.distributed ?? '0') + sum(declared, ({ perUnit }) => decimal(perUnit)),
    };
    const pool = before.filter((value) => poolOf(terms, value.class) === poolOf(terms, id));
    const pricedAt = sum(pool, (value) => decimal(value.netAssets));
    const gains = sum(pool, (value) => decimal(value.unrealised ?? '0'));
    for (const record of dealing) {
      // A subscription or redemption includes unrealised gains, in the share that they had of the NAV it was priced at.
      const gross = day.rates.convert(grossDealt(record), record.currency);
      const part = pricedAt === 0n ? 0n : mulDiv(gross, gains, pricedAt);
      share.netAssets += gross;
      share.unrealised += part;
      const postings = [debit(ACCOUNT.equalisation, part, id), credit(ACCOUNT.equalisation, part, `${id} unrealised`)];
      entries.push({ kind: 'equalisation', event: record.event, subject: record.ref, postings });
    }
    return share;
  });

  const bases = classes.map(({ netAssets }) => netAssets);
  const fees = classes.map(({ id }) => day.classFees.get(id) ?? 0n);
  const commonResult = day.netAssets + sum(fees, (fee) => fee) - sum(bases, (base) => base);
  const [results, gains] = [apportion(commonResult, bases), apportion(day.unrealised, bases)];
  classes.forEach((share, index) => {
    share.netAssets += (results[index] ?? 0n) - (fees[index] ?? 0n);
    share.unrealised += gains[index] ?? 0n;
  });
  shareWithinPools(classes, terms);
  return { classes: classValues(classes, terms, day.rates), entries };
}
