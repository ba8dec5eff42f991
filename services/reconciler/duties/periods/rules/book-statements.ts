import type { PeriodStatement, StatementBasis } from '../../../../../contracts/duties/periods';
import { monthOf, type Period } from '../../../../../shared/accounting/calendar/period';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { must } from '../../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../../shared/base/digest';
import { ASSETS, CAPITAL, LIABILITIES, UNDISTRIBUTED } from '../../months/rules/balance-lines';
import { type BookMonth, type Snapshot, sumAmounts } from '../../months/rules/book-month';
import { amountOf, line } from '../../months/rules/statement-line';
import { balanceSheet } from './balance-sheet';
import { changesStatement } from './changes-statement';
import { incomeStatement } from './income-statement';
import { type Row, rowOf } from './row';

export interface BookStatements {
  basis: StatementBasis;
  rows: Record<PeriodStatement['id'], Row[]>;
}

/** One book's statements as far as it has got, or nothing if it has no day after take-on in the period. */
export function bookStatements(months: readonly BookMonth[], period: Period, rules: Rules): BookStatements | undefined {
  const within = months.filter(({ month }) => monthOf(period.start) <= month && month <= monthOf(period.end));
  const takeOn = within[0]?.takeOn;
  const opening = takeOn ?? months.findLast(({ month }) => month < monthOf(period.start))?.closing;
  const closing = within.at(-1)?.closing;
  if (!opening || !closing || closing.date === opening.date) return undefined;

  const [before, after] = [sumAmounts([opening.balances]), sumAmounts([closing.balances])];
  const flows = sumAmounts(within.map((month) => month.flows));
  const rows = {
    'balance-sheet': balanceSheet([after, before]),
    income: incomeStatement(flows),
    changes: changesStatement(before, flows),
    classes: classRows(closing),
  };
  const [capital = 0n, profit = 0n] = must(rows.changes.at(-1), 'the closing line').figures.map(decimal);
  const netOf = (balances: typeof after) => amountOf(ASSETS, balances) + amountOf(LIABILITIES, balances);
  const gaps: [StatementBasis['untied'][number]['check'], Decimal][] = [
    ['opening', netOf(before) - decimal(opening.netAssets)],
    ['closing', netOf(after) - decimal(closing.netAssets)],
    ['changes', capital + amountOf(CAPITAL, after) || profit + amountOf(UNDISTRIBUTED, after)],
    ['classes', sum(rows.classes, ({ figures: [netAssets = '0'] }) => decimal(netAssets)) - decimal(closing.netAssets)],
  ];
  const dates = { openedAt: opening.date, struckAt: closing.date };
  // The digest leaves out lines of zeros, so that adding a line to the layout does not put signatures out of date.
  const figures = (['balance-sheet', 'income', 'changes', 'classes'] as const).flatMap((statement) =>
    rows[statement].filter((row) => /[1-9]/.test(row.figures.join())).map((row) => [statement, row.id, row.figures]),
  );
  // Without a period's last day, or the last day before it, its figures are those of another stretch of time.
  const missing = months
    .flatMap((month) => month.missing ?? [])
    .filter(({ first }) => first > opening.date && first <= period.end);
  const atAnEnd = missing.some(({ first }) => first < period.start || first > closing.date);
  const basis = {
    ...dates,
    fromTakeOn: takeOn !== undefined,
    final:
      !atAnEnd && (months.at(-1) !== within.at(-1) || workingDayAfter(rules.valuationDays, closing.date) > period.end),
    statedDays: within.flatMap(({ stated }) => stated),
    ...(missing.length > 0 && { missingDays: missing }),
    untied: gaps.filter(([, gap]) => gap !== 0n).map(([check, gap]) => ({ check, gap: money(gap) })),
    digest: sha256(canonicalJson({ period: period.id, ...dates, figures })),
  };
  return { basis, rows };
}

/** A side pocket has no units, and its NAV is not published. */
function classRows({ classes, pockets }: Snapshot): Row[] {
  const rows = classes.map(({ class: id, currency, netAssets, units, unitNav }) => {
    const [en, zh] = currency ? [` (unit NAV in ${currency})`, `（单位净值以 ${currency} 计）`] : ['', ''];
    return rowOf(line(`class ${id}`, `Class ${id}${en}`, `${id} 类份额${zh}`), 1, [netAssets, units, unitNav]);
  });
  return decimal(pockets) === 0n ? rows : [...rows, rowOf(line('pockets', 'Side pockets', '侧袋账户'), 1, [pockets])];
}
