import type { ComparedDay, SummarisedComparison, SummaryLine, Unpaired, Verdict } from '../reports/comparison';
import type { Break, NotChecked } from '../reports/report';
import { type Language, type Pair, pick, word } from '../words';
import { explainBreak } from './breaks';
import { CAUSE_NAMES, WHOLE_FUND } from './causes';
import { explainFileMessage } from './file-messages';
import { AREA_NAMES } from './report-names';

export const VERDICT_NAMES: Record<Verdict, Pair> = {
  announce: ['NAV error ≥ 0.5%', '净值差错 ≥ 0.5%'],
  report: ['NAV error ≥ 0.25%', '净值差错 ≥ 0.25%'],
  unreadable: ['Not read', '无法读取'],
  unpaired: ['No partner', '无法配对'],
  error: ['NAV error', '净值差错'],
  doubtful: ['File in doubt', '文件存疑'],
  'breaks-open': ['Breaks open', '存在差异'],
  agreed: ['Agreed', '核对一致'],
};

const comma = (language: Language) => pick([', ', '、'], language);

export const subjectName = (subject: string, language: Language): string =>
  subject === 'unnamed' ? explainFileMessage(subject, language) : subject;

export const className = (id: string, language: Language): string =>
  id === WHOLE_FUND ? pick(['whole fund', '基金整体'], language) : id;

export const causeName = ({ area, cause }: Pick<Break, 'area' | 'cause'>, language: Language): string =>
  pick(cause ? CAUSE_NAMES[cause] : AREA_NAMES[area], language);

/** What is wrong on a line's day, in a few words, and which other days are not agreed. */
export function explainLine(line: SummaryLine, language: Language): string {
  const { book, reason, roots, days, notAgreed } = line;
  const counts = new Map<string, number>();
  for (const name of roots.map((root) => causeName(root, language))) counts.set(name, (counts.get(name) ?? 0) + 1);
  const causes = [...counts].map(([name, count]) => (count > 1 ? `${name} × ${count}` : name));
  const [side, why] = [word(book ?? '', language), explainFileMessage(reason ?? '', language)];
  const dates = notAgreed.join(comma(language));
  const spread: Pair =
    line.verdict === 'agreed'
      ? [`all ${days} days`, `共 ${days} 天，均一致`]
      : [
          `${notAgreed.length} of ${days} days not agreed: ${dates}`,
          `${days} 天中 ${notAgreed.length} 天未一致：${dates}`,
        ];
  return [
    reason ? pick([`the ${side}'s file: ${why}`, `${side}文件：${why}`], language) : causes.join(comma(language)),
    days > 1 ? pick(spread, language) : '',
  ]
    .filter(Boolean)
    .join(pick(['; ', '；'], language));
}

export function explainCounts({ days, unpaired, unreadable }: SummarisedComparison, language: Language): string {
  const agreed = days.filter(({ outcome }) => outcome === 'agreed').length;
  const [open, alone, unread] = [days.length - agreed, unpaired.length, unreadable.length];
  return pick(
    [
      `Pairs: ${agreed} agreed, ${open} not agreed. With no partner: ${alone}. Not read: ${unread}.`,
      `核对一致 ${agreed} 对，不一致 ${open} 对；无法配对 ${alone} 份，无法读取 ${unread} 份。`,
    ],
    language,
  );
}

export function explainUnpaired({ book, files, kind, subject, date, reason }: Unpaired, language: Language): string {
  const [names, why] = [files.join(', '), explainFileMessage(reason, language)];
  const whose = `${word(book, language)}${explainFileMessage(kind, language)}`;
  return pick(
    [
      `${names} (${book}, ${kind}${subject ? ` of ${JSON.stringify(subject)}` : ''}, ${date ?? 'no date'}): ${why}`,
      `${names}（${whose}，${subject ? `${subject}，` : ''}${date ?? '无日期'}）：${why}`,
    ],
    language,
  );
}

/** A row with no reference is named by its place, as in `manager row 000012`. */
export const explainRefs = (text: string, language: Language): string =>
  language === 'en'
    ? text
    : text.replace(/\b(manager|custodian) row 0*(\d+)/g, (_, side, row) => `${word(side, language)}第 ${row} 行`);

export const explainComparedBreak = (item: Break, language: Language): string =>
  explainRefs(explainBreak(item, language), language);

/** What every pair leaves unchecked is said once, and not for each. */
export function notCheckedIn(days: readonly ComparedDay[]) {
  const isIn = (list: NotChecked[] | undefined, { area, reason }: NotChecked) =>
    list?.some((other) => other.area === area && other.reason === reason);
  const everywhere = days[0]?.notChecked?.filter((item) => days.every((day) => isIn(day.notChecked, item))) ?? [];
  return { everywhere, onlyIn: (day: ComparedDay) => day.notChecked?.filter((item) => !isIn(everywhere, item)) ?? [] };
}
