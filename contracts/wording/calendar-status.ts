import type { CalendarStatus } from '../terms/calendars';
import { type Language, type Pair, pick } from '../words';

export const explainGap = (name: string, { from, until }: { from: string; until: string }): Pair => [
  `Calendar ${name} has a gap from ${from} to ${until}, and a book that comes to it waits.`,
  `交易日历 ${name} 缺少 ${from} 至 ${until} 的日期，账簿到此将无法日终。`,
];

/** One sentence for each of a calendar's problems that an administrator must deal with. */
export function explainCalendar(status: CalendarStatus, language: Language): string[] {
  const { name, lastDay, ending, gaps = [], provisionalFrom } = status;
  const sentences: Pair[] = gaps.map((gap) => explainGap(name, gap));
  if (ending) {
    sentences.unshift([
      `Calendar ${name} ends on ${lastDay}, and books wait after that.`,
      `交易日历 ${name} 于 ${lastDay} 到期，此后账簿将无法日终。`,
    ]);
  }
  if (provisionalFrom) {
    sentences.push([
      `Calendar ${name} is provisional from ${provisionalFrom}, until an administrator confirms it.`,
      `交易日历 ${name} 自 ${provisionalFrom} 起为暂定，须由系统管理员对照交易所公告确认。`,
    ]);
  }
  return sentences.map((pair) => pick(pair, language));
}
