import type { DayReport, Flag, ReferenceDifference, Repeat } from '../reports/report';
import { type Language, pick, word } from '../words';
import { explainDifference, SUBJECTS } from './breaks';

// Wording for two problems that a day can have even though it is agreed: records that were booked twice, and reference
// data that differs without changing any value.

const REPEAT_FLAGS: readonly Flag['code'][] = ['repeated-ref', 'repeated-later', 'event-count'];
const MOST_NAMED = 8;

export const repeatFlagsIn = ({ flags }: Pick<DayReport, 'flags'>): Flag[] =>
  flags.filter(({ code }) => REPEAT_FLAGS.includes(code));

/** The summary of these problems that a list of days shows for each day. */
export const doubtsOf = (report: Pick<DayReport, 'flags' | 'referenceReview'>) => ({
  repeated: repeatFlagsIn(report).length > 0 || undefined,
  referenceDifferences: report.referenceReview?.length,
});

/** The first few names, or with `all` every one. */
export const shortList = (names: readonly string[], all = false): string =>
  all || names.length <= MOST_NAMED ? names.join(', ') : `${names.slice(0, MOST_NAMED).join(', ')}, …`;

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
  `${pick(SUBJECTS[area], language)} ${shortList(keys, all)}`;

export function explainReference(item: ReferenceDifference, language: Language, all = false): string {
  const { managerRefs, custodianRefs, differences } = item;
  const refs = managerRefs.length > 0 ? ` (${shortList(managerRefs, all)} / ${shortList(custodianRefs, all)})` : '';
  const subject = referenceSubject(item, language, all) + refs;
  const parts = differences.map((difference) => explainDifference(difference, language));
  return pick([`${subject}: ${parts.join('; ')}.`, `${subject}：${parts.join('；')}。`], language);
}
