const SHOWN = 25;

/** Aligns the first column left and the others right. */
export function table(rows: string[][]): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0)))
      .join('  '),
  );
}

export function section(title: string, lines: string[], all: boolean): string[] {
  if (lines.length === 0) return [];
  const more = !all && lines.length > SHOWN ? [`… and ${lines.length - SHOWN} more; --all shows them`] : [];
  return ['', title, ...[...(all ? lines : lines.slice(0, SHOWN)), ...more].map((line) => `  ${line}`)];
}
