const DAY_MS = 86_400_000;

const epochMs = (date: string): number => Date.parse(`${date}T00:00:00Z`);

export const addDays = (date: string, days: number): string =>
  new Date(epochMs(date) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string): number => (epochMs(to) - epochMs(from)) / DAY_MS;

export const isWeekend = (date: string): boolean => new Date(epochMs(date)).getUTCDay() % 6 === 0;

/** The Mondays to Fridays after `after`, up to and including `through`. */
export function weekdaysAfter(after: string, through: string): number {
  if (through <= after) return 0;
  const weeks = Math.floor(daysBetween(after, through) / 7);
  return 5 * weeks + [...daysAfter(addDays(after, 7 * weeks), through)].filter((date) => !isWeekend(date)).length;
}

export function daysInYear(date: string): number {
  const year = Number(date.slice(0, 4));
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

/** The calendar days after `after`, up to and including `through`. */
export function* daysAfter(after: string, through: string): Generator<string> {
  for (let date = addDays(after, 1); date <= through; date = addDays(date, 1)) yield date;
}

/** The same day of another month, or that month's last if it is shorter. */
export function addMonths(date: string, months: number): string {
  // Every bond asks this several times a day, so it makes no Date.
  const count = Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7)) - 1 + months;
  const [year, month] = [String(Math.floor(count / 12)).padStart(4, '0'), (count % 12) + 1];
  const last = month === 2 ? daysInYear(year) - 337 : [4, 6, 9, 11].includes(month) ? 30 : 31;
  return `${year}-${twoDigits(month)}-${twoDigits(Math.min(Number(date.slice(8)), last))}`;
}

const twoDigits = (count: number): string => String(count).padStart(2, '0');
