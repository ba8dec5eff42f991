import type { DayReport, Flag, ReferenceDifference, Repeat } from '../reports/report';
import { type Language, pick, word } from '../words';
import { explainDifference, SUBJECTS } from './breaks';

// What a day's outcome cannot show: both books may repeat the same records, and reference data may move no value.

const REPEAT_FLAGS: readonly Flag['code'][] = ['repeated-ref', 'repeated-later', 'event-count'];
const NAMED = 8;

export const repeatFlagsIn = ({ flags }: Pick<DayReport, 'flags'>): Flag[] =>
  flags.filter(({ code }) => REPEAT_FLAGS.includes(code));

/** For a day's line in a list. */
export const doubtsOf = (report: Pick<DayReport, 'flags' | 'referenceReview'>) => ({
  repeated: repeatFlagsIn(report).length > 0 || undefined,
  referenceDifferences: report.referenceReview?.length,
});

/** The first few names, or with `all` every one. */
export const someOf = (names: readonly string[], all = false): string =>
  all || names.length <= NAMED ? names.join(', ') : `${names.slice(0, NAMED).join(', ')}, …`;

export const repeatedKind = ({ area }: Repeat, language: Language): string =>
  area === 'units' ? pick(['registrar confirmation', '登记确认'], language) : word(area, language);

export function explainRepeat(item: Repeat, language: Language): string {
  const { book, ref, events, firstOn } = item;
  const what = `${word(book, language)}: ${repeatedKind(item, language)} ${ref}`;
  return pick(
    [
      `${what}${firstOn ? `, first booked on ${firstOn},` : ''} is booked again by ${events.join(', ')}`,
      `${what}${firstOn ? `（${firstOn} 已入账）` : ''}由事件 ${events.join('、')} 重复入账`,
    ],
    language,
  );
}

export const referenceSubject = ({ area, keys }: ReferenceDifference, language: Language, all = false): string =>
  `${pick(SUBJECTS[area], language)} ${someOf(keys, all)}`;

export function explainReference(item: ReferenceDifference, language: Language, all = false): string {
  const { managerRefs, custodianRefs, differences } = item;
  const refs = managerRefs.length > 0 ? ` (${someOf(managerRefs, all)} / ${someOf(custodianRefs, all)})` : '';
  const subject = referenceSubject(item, language, all) + refs;
  const parts = differences.map((difference) => explainDifference(difference, language));
  return pick([`${subject}: ${parts.join('; ')}.`, `${subject}：${parts.join('；')}。`], language);
}
