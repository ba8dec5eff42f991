import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type BothSides, SIDES, type Side } from '../../../contracts/primitives';
import { InputError } from '../../../shared/base/input-error';
import { compareFiles } from '../../reconciler/engine/tables/compare-files';
import type { ReadFile } from '../../reconciler/engine/tables/whole-statements';
import { EXIT } from '../io/exit';
import type { ReadFlags } from '../io/statement-files';
import { readOptionsOf, readStatementFile } from '../io/statement-files';
import { renderComparison, unpairedLine } from './comparison-text';

type Flags = ReadFlags & Partial<Record<'same' | 'all' | 'json', boolean> & Record<`${Side}Mapping`, string>>;

/** The hidden and lock files that file managers and spreadsheet programs leave in a folder. */
const SYSTEM_FILES = /(^|[\\/])(\.|~\$|__MACOSX|thumbs\.db$|desktop\.ini$)/i;

const isFolder = (path: string) =>
  stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );

async function filesIn(folder: string): Promise<string[]> {
  const paths: string[] = [];
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    if (!SYSTEM_FILES.test(name) && !(await isFolder(join(folder, name)))) paths.push(join(folder, name));
  }
  if (paths.length === 0) throw new InputError('folder-empty', `${folder}: the folder has no files`);
  return paths;
}

/** One file that cannot be read does not stop a folder's others. */
async function readSide(path: string, flags: ReadFlags) {
  const options = await readOptionsOf(flags);
  const folder = await isFolder(path);
  const files: ReadFile[] = [];
  const unreadable: string[] = [];
  for (const name of folder ? await filesIn(path) : [path]) {
    try {
      files.push({ name, ...(await readStatementFile(name, options)) });
    } catch (error) {
      if (!folder || !(error instanceof InputError)) throw error;
      unreadable.push(error.message);
    }
  }
  return { folder, files, unreadable };
}

export async function compare(paths: BothSides<string>, flags: Flags): Promise<number> {
  const read = (side: Side) => readSide(paths[side], { ...flags, mapping: flags[`${side}Mapping`] ?? flags.mapping });
  const [manager, custodian] = await Promise.all([read('manager'), read('custodian')]);
  const comparison = compareFiles({ manager: manager.files, custodian: custodian.files }, flags.same);
  const { days, unpaired } = comparison;
  const unreadable = [...manager.unreadable, ...custodian.unreadable];
  const refused = days.length === 0 && !manager.folder && !custodian.folder;

  if (flags.json) process.stdout.write(`${JSON.stringify({ ...comparison, unreadable })}\n`);
  else if (!refused) process.stdout.write(renderComparison(comparison, flags.all));
  const complaints =
    refused && unpaired.length === SIDES.length
      ? [`twinbook: nothing was compared, because ${unpaired[0]?.reason}`]
      : [...unpaired.map(unpairedLine), ...unreadable.map((message) => `Not read: ${message}`)];
  for (const line of complaints) process.stderr.write(`${line}\n`);

  if (refused || unreadable.length > 0) return EXIT.unusable;
  return unpaired.length > 0 || days.some(({ outcome }) => outcome !== 'agreed') ? EXIT.differs : EXIT.agreed;
}
