import { SIDES } from '../../../contracts/primitives';
import {
  type ComparedDay,
  daysInOrder,
  type SummarisedComparison,
  verdictOf,
} from '../../../contracts/reports/comparison';
import { explainEntryLine } from '../../../contracts/wording/causes';
import {
  causeName,
  explainComparedBreak,
  explainCounts,
  explainUnpaired,
  subjectName,
  VERDICT_NAMES,
} from '../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../contracts/wording/file-messages';
import { grouped, type Language, type Pair, pick, word } from '../../../contracts/words';
import { type Cell, type Column, headerOf, rowOf } from '../../../shared/formats/grids/grid';
import { classColumns, summaryColumns } from '../../reconciler/core/exports/comparison-grids';
import { bridgeEnds, explainRoot, notesOf } from '../../reconciler/core/exports/comparison-notes';
import { rootsOf } from '../../reconciler/engine/tables/summarise';
import { firstOf, section, table } from '../io/text-layout';

/** Names come from the files, and a terminal would obey their control characters. */
export const printable = (lines: string[]): string =>
  lines.map((line) => `${line.replace(/\p{Cc}/gu, ' ').trimEnd()}\n`).join('');

function tableOf<T>(items: readonly T[], columns: Column<T>[], language: Language, left: number[]): string[] {
  const shown = (cell: Cell) => (typeof cell === 'string' ? cell : grouped(cell.figure));
  const rows = [headerOf(columns, language), ...items.map((item) => rowOf(columns, item))];
  return items.length > 0
    ? table(
        rows.map((cells) => cells.map(shown)),
        left,
      )
    : [];
}

/** One line for each fund, worst first, and then each pair of which there is more to say. */
export function renderComparison(comparison: SummarisedComparison, language: Language, all: boolean): string {
  const days = daysInOrder(comparison);
  const notes = notesOf(days, language);
  const part = (title: Pair, lines: string[]) => section(pick(title, language), lines, true);
  const details = days.flatMap((day) => {
    const whole = all || days.length === 1 || day.outcome !== 'agreed';
    const own = notes.of(day).flatMap(({ title, lines }) => section(title, lines, all, language));
    if (!whole && own.length === 0) return [];
    const files = SIDES.map((side) => `${word(side, language)}: ${day.files[side].join(', ')}`);
    const body = whole
      ? [...dayLines(day, language, all), ...own, ...part(['Compared', '所比对的文件'], files)]
      : own.filter(Boolean);
    const verdict = pick(VERDICT_NAMES[verdictOf(day)], language).toUpperCase();
    return ['', `${subjectName(day.fund, language)} ${day.date}: ${verdict}`, ...body.map((line) => `  ${line}`)];
  });
  return printable([
    ...tableOf(comparison.summary, summaryColumns(language), language, [0, 1, 2, 3, 7]),
    '',
    explainCounts(comparison, language),
    ...part(
      VERDICT_NAMES.unpaired,
      comparison.unpaired.map((item) => explainUnpaired(item, language)),
    ),
    ...details,
    ...part(
      days.length > 1 ? ['Not checked in any pair', '均未核对的项目'] : ['Not checked', '未核对'],
      notes.everywhere,
    ),
  ]);
}

function dayLines(day: ComparedDay, language: Language, all: boolean): string[] {
  const measure = explainFileMessage(day.measure, language);
  const title = pick([`Root causes, with their effect on ${measure}`, `差异原因及其对${measure}的影响`], language);
  const following = day.breaks.filter(({ causedBy }) => causedBy.length > 0);
  const counted: Pair = [`${following.length}; --all shows them`, `${following.length} 项，可用 --all 列出`];
  return [
    ...tableOf(day.classes, classColumns(language), language, [0, 5]),
    ...section(title, bridgeLines(day, language, all), true),
    ...section(
      pick(['Breaks that follow from those', '连带差异'], language),
      all || following.length === 0
        ? following.map((item) => explainComparedBreak(item, language))
        : [pick(counted, language)],
      true,
    ),
  ];
}

function bridgeLines(day: ComparedDay, language: Language, all: boolean): string[] {
  const [roots, more] = firstOf(rootsOf(day), all, language);
  const rows = roots.flatMap((root) => [
    [grouped(root.effect ?? ''), `[${causeName(root, language)}] ${explainRoot(root, day, language)}`],
    ...SIDES.flatMap((side) => {
      const lines = root.entries?.[side].map((line) => `    ${explainEntryLine(line, language)}`) ?? [];
      const lead = pick(
        [`  If the ${side} is wrong, it posts:`, `  若${word(side, language)}有误，调整分录：`],
        language,
      );
      return lines.length > 0 ? [lead, ...lines].map((line) => ['', line]) : [];
    }),
  ]);
  const ends = bridgeEnds(day, language).map(([label, amount]) => [grouped(amount), label]);
  return table([...rows, ...more.map((line) => ['', line]), ...ends], [1]);
}
