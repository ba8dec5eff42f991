export type Measure = (text: string) => number;

export const utf8Bytes: Measure = (text) => Buffer.byteLength(text);

/** What a text takes inside a JSON string, where a quote or a line break takes two bytes. */
export const jsonBytes: Measure = (text) => utf8Bytes(JSON.stringify(text)) - 2;

const ELLIPSIS = '…';
const characters = new Intl.Segmenter();

/** The text, or as many whole characters as fit before an ellipsis. */
export function cut(text: string, limit: number, measure: Measure = utf8Bytes): string {
  if (measure(text) <= limit) return text;
  let room = limit - measure(ELLIPSIS);
  if (room < 0) return '';
  // No measure counts less than one for a code unit, so the rest need not be segmented.
  for (const { segment, index } of characters.segment(text.slice(0, limit + 2))) {
    room -= measure(segment);
    if (room < 0) return text.slice(0, index) + ELLIPSIS;
  }
  return ELLIPSIS;
}

/** The first entries that fit together, each taking `gap` more for what parts it from the next. */
export function leading(entries: readonly string[], limit: number, measure: Measure, gap: number): string[] {
  let room = limit;
  const over = entries.findIndex((entry) => {
    room -= measure(entry) + gap;
    return room < 0;
  });
  return entries.slice(0, over < 0 ? undefined : over);
}
