import type { BookState } from '../../../../contracts/books/closed-day';
import type { ClassProfit, DistributionCheck } from '../../../../contracts/duties/distributions';
import { SIDES, type Side } from '../../../../contracts/primitives';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal, divide, format, money, multiply, ONE } from '../../../../shared/accounting/decimal/decimal';
import { distributable } from '../../../../shared/accounting/ledger/closing/distributions';
import { Rates } from '../../../../shared/accounting/market/rates';
import { groupBy, must, orderBy } from '../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { flagsOf } from '../../engine/day/4-report/flags';
import type { Days } from '../../engine/day/context/day-context';

/** Each class's distributable profit in one book. The amount for one unit is rounded down. */
export function profitOf(book: Side, { classes, rates }: BookState, terms: Terms): ClassProfit[] {
  const step = ONE / 10n ** BigInt(terms.navDecimals);
  return classes.map((value) => {
    const figures = distributable(value, terms);
    const unitsAtRate = multiply(decimal(value.units), new Rates(rates).of(value.currency), 18);
    const perUnit =
      unitsAtRate > 0n && figures.distributable > 0n ? divide(figures.distributable, unitsAtRate, 18) : 0n;
    return {
      book,
      class: value.class,
      undistributed: money(figures.undistributed),
      realised: money(figures.realised),
      distributable: money(figures.distributable),
      currency: value.currency,
      perUnit: format((perUnit / step) * step, terms.navDecimals),
    };
  });
}

/** The day's plans and distributions, once each where both books say the same, with what either book found wrong. */
export function checksOf(days: Days, terms: Terms): DistributionCheck[] {
  const records = SIDES.flatMap((side) =>
    days[side].records.distributions.map(({ event: _, ref, ...figures }) => ({ side, ref, figures })),
  );
  const checks = [...groupBy(records, ({ figures }) => canonicalJson(figures)).values()].map((same) => {
    const { ref, figures } = must(same[0], 'a distribution');
    const books = same.map(({ side }) => side);
    const faults = same.flatMap((own) =>
      flagsOf(
        own.side,
        days[own.side].flags.filter(({ code, subject }) => code.startsWith('distribution-') && subject === own.ref),
      ),
    );
    const profit = SIDES.flatMap((side) => (figures.amount ? [] : profitOf(side, days[side].state, terms)));
    const digest = sha256(canonicalJson([figures, books, faults.map(({ book, code }) => [book, code])]));
    return { digest, ref, ...figures, books, profit: profit.filter((each) => each.class === figures.class), faults };
  });
  // Declarations come before plans, which is the order in which a book handles them.
  return checks.sort(orderBy(({ type }) => type));
}
