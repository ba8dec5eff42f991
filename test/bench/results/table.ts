import type { Result } from '../row';

export interface Judged extends Result {
  row: string;
  ratio?: number;
  met?: boolean;
}

export function judge(row: string, result: Result): Judged {
  const { figure, baseline, target, work } = result;
  const ratio = baseline && figure / baseline.figure;
  if (!Number.isFinite(ratio ?? figure)) throw new Error(`"${work}" has no figure`);
  return { row, ...result, ratio, met: ratio === undefined || target === undefined ? undefined : ratio <= target };
}

export const rounded = (figure: number): string => (figure >= 100 ? figure.toFixed(0) : figure.toPrecision(3));

/** In Markdown, with the notes below it. */
export function tableOf(results: readonly Judged[]): string {
  const head = ['row', 'work', 'figure', 'baseline', 'ratio', 'target', ''];
  const lines = results.map(({ row, work, unit, figure, baseline, ratio, target, met }) => [
    row,
    work,
    `${rounded(figure)} ${unit}`,
    baseline ? `${rounded(baseline.figure)} ${unit}, ${baseline.name}` : '',
    ratio === undefined ? '' : `${ratio.toFixed(2)} ×`,
    target === undefined ? '' : `${target} ×`,
    met === undefined ? '' : met ? 'met' : 'MISSED',
  ]);
  const widths = head.map((_, column) => Math.max(3, ...[head, ...lines].map((cells) => cells[column]?.length ?? 0)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`;
  const notes = results.flatMap(({ row, work, note }) => (note ? `- ${row}, ${work}: ${note}` : []));
  return [...[head, widths.map((width) => '-'.repeat(width)), ...lines].map(line), '', ...notes].join('\n');
}
