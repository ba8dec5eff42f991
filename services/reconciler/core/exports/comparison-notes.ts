import type { ComparedDay } from '../../../../contracts/reports/comparison';
import type { Break, Match, NotChecked } from '../../../../contracts/reports/report';
import { explainDifference } from '../../../../contracts/wording/breaks';
import { explainComparedBreak, explainRefs, notCheckedIn } from '../../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { explainFlag } from '../../../../contracts/wording/flags';
import { explainNotChecked, uncheckedLabel } from '../../../../contracts/wording/not-checked';
import { AREA_NAMES, PASS_NAMES } from '../../../../contracts/wording/report-names';
import { withTrend } from '../../../../contracts/wording/yesterday';
import { type Language, type Pair, pick, word } from '../../../../contracts/words';
import { groupBy } from '../../../../shared/base/collections';
import { accrualsIn } from './accruals';

// The parts of a comparison that its text, its workbook and its page word alike.

export function explainRoot(item: Break, { date }: ComparedDay, language: Language): string {
  if (item.trend) return withTrend(explainComparedBreak(item, language), item, language);
  const since: Pair = [` Open since ${item.firstSeen}.`, `首次出现于 ${item.firstSeen}。`];
  return explainComparedBreak(item, language) + (item.firstSeen === date ? '' : pick(since, language));
}

/** The lines that follow a day's root causes and complete its bridge. */
export function bridgeEnds({ bridge, breaks, measure }: ComparedDay, language: Language): [string, string][] {
  if (breaks.length === 0) return [];
  const name = explainFileMessage(measure, language);
  const ends: (readonly [Pair, string])[] = [...accrualsIn(bridge), [['Unexplained', '未解释'], bridge.unexplained]];
  return [
    ...ends
      .filter(([, amount]) => /[1-9]/.test(amount))
      .map(([label, amount]): [string, string] => [pick(label, language), amount]),
    [
      pick([`The manager's ${name} less the custodian's`, `${name}差额（管理人减托管人）`], language),
      bridge.difference,
    ],
  ];
}

/** What is to be said of each pair beside its breaks, and what is not checked in any. */
export function notesOf(days: readonly ComparedDay[], language: Language) {
  const labelled = (label: string, text: string) => `${label}${pick([': ', '：'], language)}${text}`;
  const unchecked = (items: NotChecked[]) =>
    [...groupBy(items, (item) => explainNotChecked(item, language))].map(([reason, own]) =>
      labelled(own.map((item) => uncheckedLabel(item, language)).join(pick([', ', '、'], language)), reason),
    );
  const how = ({ area, pass }: Pick<Match, 'area' | 'pass'>) =>
    `${pick(AREA_NAMES[area], language)} (${pick(PASS_NAMES[pass], language)})`;
  const toReview = (match: Match) => {
    const refs = explainRefs(`${match.managerRefs.join(' ')} ↔ ${match.custodianRefs.join(' ')}`, language);
    const differences = match.differences?.map((each) => explainDifference(each, language)) ?? [];
    return labelled(`${how(match)} ${match.key}`, [refs, ...differences].join('; '));
  };
  const { everywhere, onlyIn } = notCheckedIn(days);
  const of = (day: ComparedDay) => {
    const sections: [Pair, string[]][] = [
      [
        ['Doubts about the files', '文件存疑'],
        day.doubts.map(({ book, message }) => labelled(word(book, language), explainFileMessage(message, language))),
      ],
      [['Flags', '提示'], day.flags.map((flag) => explainFlag(flag.book, flag, language))],
      [['Tolerated', '容差内差异'], day.tolerated.map((item) => explainComparedBreak(item, language))],
      [['Matches to review', '待复核匹配'], day.review.map(toReview)],
      [['Matched', '已匹配'], day.matched.map((each) => labelled(how(each), String(each.count)))],
      [['Assumed', '假定'], day.assumptions.map((text) => explainFileMessage(text, language))],
      [['Not checked', '未核对'], unchecked(onlyIn(day))],
    ];
    return sections.flatMap(([title, lines]) => (lines.length > 0 ? [{ title: pick(title, language), lines }] : []));
  };
  return { of, everywhere: unchecked(everywhere) };
}
