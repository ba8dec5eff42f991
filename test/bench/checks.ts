import { isDeepStrictEqual } from 'node:util';
import type { DayReport } from '../../contracts/reports/report';
import type { Fund } from './data';

/** There is a report for each day, and each planted fault is a root cause in that of its day. */
export function checkPlanted({ fund, dates, planted }: Fund, reports: readonly DayReport[]): void {
  const reported = reports.map(({ date }) => date);
  if (!isDeepStrictEqual(reported, dates)) throw new Error(`${fund} has reports for [${reported}], not [${dates}]`);
  for (const { date, area, key } of planted) {
    const { breaks = [] } = reports.find((report) => report.date === date) ?? {};
    if (breaks.some((found) => found.area === area && found.key === key && found.causedBy.length === 0)) continue;
    throw new Error(`${fund}'s report for ${date} lacks the planted ${area} break in ${key}`);
  }
}

/** `published` is left out, since a service keeps what it first published when a day is restated. */
const figuresOf = ({ date, classes, breaks, bridge, matched }: DayReport) => ({
  date,
  classes: classes.map(({ published: _, ...figures }) => figures),
  breaks,
  bridge,
  matched,
});

export function checkSame(served: readonly DayReport[], replayed: readonly DayReport[]): void {
  if (served.length !== replayed.length) throw new Error(`${served.length} reports, but replay has ${replayed.length}`);
  const wrong = served.find((report, index) => {
    const expected = replayed[index];
    return !expected || !isDeepStrictEqual(figuresOf(report), figuresOf(expected));
  });
  if (wrong) throw new Error(`${wrong.fund}'s report for ${wrong.date} differs from replay's`);
}

/** A matcher found trades unmatched in each security and day where a fault was planted, and nowhere else. */
export function checkUnmatched({ planted }: Fund, found: readonly { date: string; security: string }[]): void {
  const expected = new Set(planted.flatMap(({ area, date, key }) => (area === 'trade' ? `${date} ${key}` : [])));
  const unmatched = new Set(found.map(({ date, security }) => `${date} ${security}`));
  if (expected.size > 0 && isDeepStrictEqual(unmatched, expected)) return;
  throw new Error(
    `Unmatched trades were planted in [${[...expected].sort()}], but found in [${[...unmatched].sort()}]`,
  );
}
