import { bothSides, SIDES } from '../../../contracts/primitives';
import type { DayReport } from '../../../contracts/reports/report';
import type { CalendarSpan } from '../../../contracts/terms/calendars';
import { explainGap } from '../../../contracts/wording/calendar-status';
import { orNone } from '../../../shared/accounting/market/market';
import { parseCalendars } from '../../../shared/accounting/terms/parse-calendars';
import { checkedHistory, parseTerms } from '../../../shared/accounting/terms/parse-terms';
import { rulesOf } from '../../../shared/accounting/terms/rules';
import { EXIT } from '../io/exit';
import { parseFile, streamFile } from '../io/files';
import { Progress } from '../io/progress';
import { renderReports } from '../io/report-text';
import { FileBook } from './file-book';
import type { PeriodOptions } from './period-output';
import { replayBooks } from './replay-books';

export interface ReplayOptions extends PeriodOptions {
  terms: string;
  manager: string;
  custodian: string;
  calendar?: string[];
  lists?: string;
  json?: boolean;
  all?: boolean;
}

const REFUSALS_SHOWN = 50;

export async function replay(options: ReplayOptions): Promise<number> {
  // Loading code is much of a short run, so each optional part is loaded only when it is asked for.
  const forPeriods = (['statements', 'fees', 'out', 'book'] as const).some((name) => options[name] !== undefined);
  const periods = forPeriods ? new (await import('./period-output.js')).PeriodOutput(options) : undefined;
  const shown = options.showBook === undefined ? undefined : new (await import('./book-text.js')).ShownBooks(options);
  const calendars: CalendarSpan[] = [];
  for (const path of options.calendar ?? []) calendars.push(...(await parseFile(path, parseCalendars)));
  const terms = await parseFile(options.terms, (bytes) => checkedHistory(parseTerms(bytes), calendars));
  const rules = rulesOf(terms, calendars);
  const lists =
    options.lists === undefined
      ? undefined
      : await parseFile(options.lists, (await import('./parse-lists.js')).parseLists);

  const progress = new Progress();
  const books = bothSides(() => new FileBook(rules));
  for (const side of SIDES) {
    await books[side].load(streamFile(options[side]), (line) =>
      progress.show(`Reading ${options[side]}: line ${line}`),
    );
  }
  const days: DayReport[] = [];
  const hasLimits = terms.versions.some(({ limits }) => limits?.length);
  const limitChecks = hasLimits ? new (await import('./replay-limits.js')).ReplayedLimits(rules, lists) : undefined;
  const missing = bothSides((): string[] => []);
  const alone = await replayBooks(
    books,
    rules,
    ({ report }) => {
      days.push(report);
      progress.show(`Reconciled ${report.date}`);
    },
    (closes) => {
      for (const side of SIDES) {
        const day = closes[side];
        if (day?.previousDate) missing[side].push(...rules.valuationDays.between(day.previousDate, day.date));
      }
      limitChecks?.take(closes);
      periods?.take(closes);
      shown?.take(closes);
    },
  );
  const limits = limitChecks?.outcome();
  progress.clear();

  const more = await periods?.finish(rules);
  const faults = [...(more?.faults ?? []), ...(shown?.faults() ?? [])];
  const gaps = rules.calendar.stretches().filter(({ state }) => state === 'unknown');
  const notices = gaps.map((gap) => explainGap(rules.calendar.name, gap)[0]);
  if (terms.versions.some(({ instructions }) => instructions?.reconcile))
    notices.push('Payments are not checked against instructions here, as only a service holds those.');
  for (const side of SIDES) {
    const { refusals, counts, stopped, otherFunds } = books[side];
    const path = options[side];
    for (const { line, reason } of refusals.slice(0, REFUSALS_SHOWN))
      faults.push(`${path}, line ${line}: refused: ${reason}`);
    if (refusals.length > 0) {
      faults.push(`${path}: ${counts.accepted} accepted, ${counts.duplicate} duplicate, ${refusals.length} refused`);
    }
    if (stopped) faults.push(`${path}: the ${side}'s book stopped: ${stopped.reason}`);
    for (const [fund, count] of otherFunds)
      notices.push(`${path}: left out ${count} events of fund ${fund}, which has no terms here`);
    if (missing[side].length > 0)
      notices.push(
        `Not reconciled, as the ${side}'s book has no valuation table for them: ${missing[side].join(', ')}`,
      );
    if (alone[side].length > 0)
      notices.push(`Not reconciled, as only the ${side}'s book reaches them: ${alone[side].join(', ')}`);
  }

  const feeds = bothSides((side) => {
    const { counts, refusals, stopped } = books[side];
    return {
      ...counts,
      refused: refusals.length,
      refusals,
      stopped,
      unreconciledDays: alone[side],
      missingDays: orNone(missing[side]),
    };
  });
  process.stdout.write(
    options.json
      ? `${JSON.stringify({ days, feeds, limits, books: shown?.days, ...more?.json })}\n`
      : renderReports(days, options.all),
  );
  if (limits && !options.json)
    process.stdout.write((await import('./limits-text.js')).renderLimits(limits, options.all));
  if (!options.json) process.stdout.write((more?.text ?? '') + (shown?.text(rules) ?? ''));
  for (const line of [...notices, ...faults]) process.stderr.write(`${line}\n`);

  if (faults.length > 0) return EXIT.unusable;
  const differs =
    days.some(({ outcome }) => outcome !== 'agreed') ||
    SIDES.some((side) => alone[side].length + missing[side].length > 0);
  return more?.differs || differs ? EXIT.differs : EXIT.agreed;
}
