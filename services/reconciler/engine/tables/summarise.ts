import {
  type ComparedDay,
  type Comparison,
  type SummarisedComparison,
  type SummaryLine,
  type Unpaired,
  type UnreadFile,
  VERDICTS,
  verdictOf,
} from '../../../../contracts/reports/comparison';
import type { DayReport } from '../../../../contracts/reports/report';
import { abs, decimal } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, must, sortedUnion } from '../../../../shared/base/collections';
import { sameAccount, sameFundName } from './subjects';

const larger = (a = '0', b = '0'): number => Math.sign(Number(abs(decimal(b)) - abs(decimal(a))));

const worstFirst = (a: SummaryLine, b: SummaryLine): number =>
  VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) ||
  larger(a.unitNav?.deviation, b.unitNav?.deviation) ||
  larger(a.difference, b.difference);

/** Adds a line for each fund or account, and for each file that was not read. */
export function summarise(comparison: Comparison, unread: readonly UnreadFile[]): SummarisedComparison {
  const known = new Set(comparison.days.map(({ fund }) => fund));
  const days = [
    ...comparison.days.map(lineOfDay),
    ...comparison.unpaired.map((item): SummaryLine => {
      const { book, date, reason } = item;
      const subject = subjectAmong(known, item);
      known.add(subject);
      return { subject, verdict: 'unpaired', date, days: 1, notAgreed: date ? [date] : [], book, reason, roots: [] };
    }),
  ];
  const funds = [...groupBy(days, ({ subject }) => subject).values()].map((own) => ({
    ...must(own.toSorted((a, b) => worstFirst(a, b) || (b.date ?? '').localeCompare(a.date ?? ''))[0], 'a day'),
    days: new Set(own.map(({ date }) => date)).size,
    notAgreed: sortedUnion(own.flatMap(({ notAgreed }) => notAgreed)),
  }));
  const files = unread.map(
    ({ book, file, reason }): SummaryLine => ({
      ...{ subject: file, verdict: 'unreadable', date: null, days: 0, notAgreed: [] },
      ...{ book, reason, roots: [] },
    }),
  );
  return {
    ...comparison,
    unreadable: unread.map(({ file, reason }) => `${file}: ${reason}`),
    summary: [...files, ...funds].sort(worstFirst),
  };
}

/** A report's root causes with their effects, the largest first. */
export function rootsOf({ breaks, bridge }: DayReport) {
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  return breaks
    .filter(({ causedBy }) => causedBy.length === 0)
    .map((item) => ({ ...item, effect: effects.get(item.id) }))
    .sort((a, b) => larger(a.effect, b.effect));
}

function lineOfDay(day: ComparedDay): SummaryLine {
  const verdict = verdictOf(day);
  const differs = ({ manager, custodian }: DayReport['classes'][number]) =>
    Number(manager.unitNav !== custodian.unitNav);
  const [worst] = day.classes.toSorted((a, b) => larger(a.deviation, b.deviation) || differs(b) - differs(a));
  return {
    subject: day.fund,
    verdict,
    date: day.date,
    days: 1,
    notAgreed: verdict === 'agreed' ? [] : [day.date],
    unitNav: worst && {
      class: worst.class,
      deviation: worst.deviation,
      manager: worst.manager.unitNav,
      custodian: worst.custodian.unitNav,
    },
    difference: day.bridge.difference,
    roots: rootsOf(day).map(({ area, cause }) => ({ area, cause })),
  };
}

/** A statement with no partner joins its fund's line, also where its side spells the name differently. */
function subjectAmong(known: ReadonlySet<string>, { subject, kind, files }: Unpaired): string {
  if (subject === null) return files.join(', ');
  if (known.has(subject)) return subject;
  const same = kind === 'valuation' ? sameFundName : sameAccount;
  const [only, rival] = [...known].filter((name) => same(name, subject));
  return only !== undefined && rival === undefined ? only : subject;
}
