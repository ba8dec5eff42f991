const formats = new Map<string, Intl.DateTimeFormat>();

/** The wall clock of a zone at a moment, as `YYYY-MM-DD HH:MM:SS`. Throws for an unknown zone. */
export function wallClock(ms: number, timeZone: string): string {
  let format = formats.get(timeZone);
  if (!format) {
    // Swedish writes dates and times the ISO way.
    format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    formats.set(timeZone, format);
  }
  return format.format(ms);
}

export const dateIn = (timeZone: string, ms: number): string => wallClock(ms, timeZone).slice(0, 10);

/** The moment at which a zone's clocks show `time` on `date`. */
export function momentIn(timeZone: string, date: string, time: string): number {
  const wanted = Date.parse(`${date}T${time}:00Z`);
  const offsetAt = (ms: number) => Date.parse(`${wallClock(ms, timeZone).replace(' ', 'T')}Z`) - ms;
  // The second step corrects a first guess that fell on the other side of a daylight-saving change.
  const first = wanted - offsetAt(wanted);
  const second = wanted - offsetAt(first);
  // A time that the clocks skip comes after the change, never before it.
  return second + offsetAt(second) === wanted ? second : Math.max(first, second);
}

export function isTimeZone(name: string): boolean {
  try {
    return wallClock(0, name) !== '';
  } catch {
    return false;
  }
}

export const instant = (ms: number): string => new Date(ms).toISOString();
