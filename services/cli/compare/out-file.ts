import { writeFile } from 'node:fs/promises';
import { extname, resolve, sep } from 'node:path';
import { type BothSides, SIDES } from '../../../contracts/primitives';
import type { SummarisedComparison } from '../../../contracts/reports/comparison';
import { type Language, pick } from '../../../contracts/words';
import { InputError, messageOf, quoted } from '../../../shared/base/input-error';
import { comparisonGrids, comparisonTitle } from '../../reconciler/core/exports/comparison-grids';
import { GRID_FILES } from '../../reconciler/core/exports/grid-files';

/** Checks `--out` before anything is read, and gives what writes it. That gives its faults, so the text still prints. */
export function writerOf(out: string, paths: BothSides<string>, language: Language) {
  const invalid = (en: string, zh: string) => new InputError('option-invalid', pick([en, zh], language));
  const extension = extname(out).slice(1).toLowerCase();
  const file = extension === 'csv' ? undefined : GRID_FILES.get(extension);
  if (!file)
    throw invalid(
      `--out must end in .xlsx or .html, not ${quoted(out)}`,
      `--out 须以 .xlsx 或 .html 结尾：${quoted(out)}`,
    );
  // It could overwrite a table, and the next run would take it for one.
  const within = SIDES.map((side) => paths[side]).find((path) => (resolve(out) + sep).startsWith(resolve(path) + sep));
  if (within !== undefined)
    throw invalid(`--out must be outside what is compared, ${within}`, `--out 不能位于所比对的 ${within} 之中`);
  return async (comparison: SummarisedComparison): Promise<string[]> => {
    try {
      await writeFile(
        out,
        await file.write(comparisonGrids(comparison, language), comparisonTitle(language), language),
      );
      return [];
    } catch (error) {
      return [`twinbook: ${out}: ${pick(['cannot write it', '无法写入'], language)}: ${messageOf(error)}`];
    }
  };
}
