import type { Break, DayReport, Outcome } from '../../../contracts/reports/report';
import { explainLot, explainLotCounts } from '../../../contracts/wording/lots';
import { doubtsOf, explainReference, explainRepeat } from '../../../contracts/wording/report-doubts';
import { withTrend } from '../../../contracts/wording/yesterday';
import { grouped } from '../../../contracts/words';
import { groupBy } from '../../../shared/base/collections';
import { accrualsIn } from '../../reconciler/core/exports/accruals';
import { section, table } from './text-layout';

const VERDICTS: Record<Outcome, string> = {
  agreed: 'AGREED',
  'breaks-open': 'BREAKS OPEN (every unit NAV is equal)',
  'manager-prevailed': "MANAGER PREVAILED (a unit NAV differs, and the manager's is published)",
  pending: 'PENDING',
  held: 'HELD',
};

function classTable({ classes }: DayReport): string[] {
  if (classes.length === 0) return [];
  return table([
    ['Class', 'Published', 'Manager', 'Custodian', "Manager's net assets", "Custodian's net assets", 'Level'],
    ...classes.map(({ class: id, currency, published, manager, custodian, level }) => [
      currency ? `${id} (in ${currency})` : id,
      published ?? '-',
      manager.unitNav,
      custodian.unitNav,
      grouped(manager.netAssets),
      grouped(custodian.netAssets),
      level,
    ]),
  ]);
}

function bridgeLines({ bridge, breaks, tolerated, date }: DayReport, measure: string) {
  const effects = new Map(bridge.lines.map((line) => [line.break, grouped(line.amount)]));
  const totals = [
    ...accrualsIn(bridge).map(([[name], amount]) => [amount, name]),
    [bridge.unexplained, 'Unexplained'],
    [bridge.difference, `The manager's ${measure} less the custodian's`],
  ].map(([amount = '', label]) => [grouped(amount), label] as const);
  const width = [...effects.values(), ...totals.map(([amount]) => amount)].reduce(
    (most, text) => Math.max(most, text.length),
    0,
  );
  const line = (item: Break, note: string) =>
    `${(effects.get(item.id) ?? '').padStart(width)}  ${note} ${withTrend(item.summary, item, 'en')}`;
  const roots = breaks
    .filter(({ causedBy }) => causedBy.length === 0)
    .sort((a, b) => b.firstSeen.localeCompare(a.firstSeen));
  return {
    roots: [
      ...roots.map((item) => line(item, item.firstSeen === date ? '[new]' : `[since ${item.firstSeen}]`)),
      ...tolerated.filter(({ causedBy }) => causedBy.length === 0).map((item) => line(item, '[tolerated]')),
    ],
    totals: totals.map(([amount, label]) => `${amount.padStart(width)}  ${label}`),
  };
}

function lotLines({ lots }: DayReport, all: boolean): string[] {
  if (!lots) return [];
  const lines = lots.items.map((lot) => {
    const since = lot.entryDate ? ` held since ${lot.entryDate}` : '';
    return `${lot.ref}, ${grouped(lot.units)} units of class ${lot.class}${since}. ${explainLot(lot, 'en')}`;
  });
  return section('Lots redeemed', [explainLotCounts(lots, 'en'), ...lines], all);
}

/** `measure` is the figure that the bridge explains. */
export function renderReport(report: DayReport, all = false, measure = 'net assets'): string {
  const { roots, totals } = bridgeLines(report, measure);
  const consequences = report.breaks.filter(({ causedBy }) => causedBy.length > 0);
  const followOn = all
    ? consequences.map(({ summary }) => summary)
    : [...groupBy(consequences, ({ area }) => area)].map(([area, items]) => {
        const keys = [...new Set(items.map(({ key }) => key))];
        return `${area} (${items.length}): ${keys.slice(0, 12).join(', ')}${keys.length > 12 ? ', …' : ''}`;
      });
  const review = report.review.map(
    ({ area, key, pass, managerRefs, custodianRefs, differences = [] }) =>
      `${area} ${key}, by ${pass}: ${managerRefs.join(' ')} against ${custodianRefs.join(' ')}` +
      differences.map(({ field, manager, custodian }) => `; ${field} ${manager} and ${custodian}`).join(''),
  );
  const overdue = report.overdue.map(
    ({ book, kind, ref, settleDate, amount, currency }) =>
      `${book}: ${kind}${ref ? ` ${ref}` : ''} of ${grouped(amount)}${currency ? ` ${currency}` : ''}, due on ${settleDate}`,
  );
  const body = [
    ...classTable(report),
    ...section(`Root causes, with their effect on ${measure}`, roots, all),
    ...(roots.length > 0 || report.breaks.length > 0 ? totals.map((line) => `  ${line}`) : []),
    ...section('Breaks that follow from other breaks', followOn, all),
    ...section('Matches to review', review, all),
    ...section(
      'Reference data to review',
      report.referenceReview?.map((item) => explainReference(item, 'en', all)) ?? [],
      all,
    ),
    ...section('Overdue (positive is owed to the fund)', overdue, all),
    ...lotLines(report, all),
    ...section('Not checked', report.notChecked?.map(({ area, reason }) => `${area}: ${reason}`) ?? [], all),
    ...section(
      'Differences that wait until their area is due',
      report.deferred?.map(({ summary }) => summary) ?? [],
      all,
    ),
    ...section(
      'Flags',
      report.flags.map(({ message }) => message),
      all,
    ),
    ...section('Repeated records', report.repeats?.map((item) => explainRepeat(item, 'en')) ?? [], all),
  ];
  const verdict =
    report.outcome === 'breaks-open' && report.classes.length === 0 ? 'BREAKS OPEN' : VERDICTS[report.outcome];
  const notDue = report.notChecked?.flatMap(({ area, cadence }) => (cadence ? area : [])) ?? [];
  const { repeated, referenceDifferences } = doubtsOf(report);
  const proviso = [
    repeated ? '; RECORDS MAY BE REPEATED' : '',
    referenceDifferences ? `; reference data to review: ${referenceDifferences}` : '',
    notDue.length > 0 ? `; not checked: ${notDue.join(', ')}` : '',
  ].join('');
  return `${report.fund} ${report.date}: ${verdict}${proviso}\n${body.map((line) => `${line && '  '}${line}\n`).join('')}`;
}

export function renderReports(reports: readonly DayReport[], all = false): string {
  const outcomes = [...groupBy(reports, ({ outcome }) => outcome)].map(
    ([outcome, days]) => `${days.length} ${outcome}`,
  );
  const partly = reports.filter(({ notChecked }) => notChecked?.some(({ cadence }) => cadence)).length;
  const repeating = reports.filter((report) => doubtsOf(report).repeated).map(({ date }) => date);
  const proviso = [
    partly > 0 ? ` On ${partly} of them some areas were not due, and were not checked.` : '',
    repeating.length > 0 ? ` Records may be repeated on ${repeating.join(', ')}.` : '',
  ].join('');
  const summary = reports.length > 0 ? `Days: ${outcomes.join(', ')}.${proviso}` : 'No day was reconciled.';
  return `${reports.map((report) => `${renderReport(report, all)}\n`).join('')}${summary}\n`;
}
