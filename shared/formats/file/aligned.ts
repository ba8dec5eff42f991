import { checkLimit } from '../reading/refusals';
import { cleanText } from '../table/sheet';

interface Span {
  text: string;
  start: number;
  end: number;
}

/** Text laid out with spaces, as trading terminals save it. A cell belongs to the header that it sits under. */
export function alignedRows(lines: string[]): string[][] {
  let headers: Span[] = [];
  return lines.map((line) => {
    checkLimit('cellLength', line.length);
    const spans = spansOf(line);
    checkLimit('columns', spans.length);
    if (spans.length >= 3 && !/\d/.test(line)) headers = spans;
    if (spans.length === headers.length || headers.length === 0) return spans.map(({ text }) => text);
    const cells = headers.map(() => '');
    for (const span of spans) {
      const overlaps = headers.map(({ start, end }) => Math.min(end, span.end) - Math.max(start, span.start));
      const column = overlaps.indexOf(Math.max(...overlaps));
      cells[column] = `${cells[column]} ${span.text}`.trim();
    }
    return cells;
  });
}

function spansOf(line: string): Span[] {
  const spans: Span[] = [];
  let at = 0;
  for (const piece of line.split(/( {2,})/)) {
    // A Chinese character is two columns wide.
    const width = piece.length + (piece.match(/[\u2e80-\uffe6]/g)?.length ?? 0);
    if (piece.trim()) spans.push({ text: cleanText(piece), start: at, end: at + width });
    at += width;
  }
  return spans;
}
