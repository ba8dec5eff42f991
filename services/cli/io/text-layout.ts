import { type Language, pick } from '../../../contracts/words';

const SHOWN = 25;

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

/** A terminal gives a Chinese character two columns. */
const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** Aligns the columns that `left` lists to the left, and the others to the right. */
export function table(rows: string[][], left = [0]): string[] {
  const widths =
    rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, widthOf(row[column] ?? '')), 0)) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => {
        const padding = ' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
        return left.includes(column) ? cell + padding : padding + cell;
      })
      .join('  '),
  );
}

/** The first items of a list, and a line that says how many more there are. */
export function firstOf<T>(items: T[], all: boolean, language: Language = 'en'): [shown: T[], more: string[]] {
  const rest = items.length - SHOWN;
  if (all || rest <= 0) return [items, []];
  const more = pick([`… and ${rest} more; --all shows them`, `……另有 ${rest} 项，可用 --all 全部列出`], language);
  return [items.slice(0, SHOWN), [more]];
}

export function section(title: string, lines: string[], all: boolean, language: Language = 'en'): string[] {
  if (lines.length === 0) return [];
  return [
    '',
    title,
    ...firstOf(lines, all, language)
      .flat()
      .map((line) => `  ${line}`),
  ];
}
