import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type BothSides, bothSides, SIDES, type Side } from '../../../contracts/primitives';
import type { UnreadFile } from '../../../contracts/reports/comparison';
import { InputError, messageOf } from '../../../shared/base/input-error';
import type { ReadFile } from '../../reconciler/engine/tables/whole-statements';
import { type ReadFlags, readOptionsOf, readStatementFile } from '../io/statement-files';

export type SideFlags = ReadFlags & Partial<Record<`${Side}Mapping`, string>>;

/** The hidden and lock files that file managers and spreadsheet programs leave in a folder. */
const SYSTEM_FILES = /(^|[\\/])(\.|~\$|__MACOSX|thumbs\.db$|desktop\.ini$)/i;

/** Enough to keep the reading threads busy, while few files are in memory. */
const AT_ONCE = 6;

const isFolder = (path: string) =>
  stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );

async function filesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder, { recursive: true })).sort().filter((name) => !SYSTEM_FILES.test(name));
  const paths = names.map((name) => join(folder, name));
  const folders = await Promise.all(paths.map(isFolder));
  return paths.filter((_, at) => !folders[at]);
}

/** Reads each side's file or folder. A file that cannot be read stops no other. */
export async function readSides(
  paths: BothSides<string>,
  flags: SideFlags,
  onProgress: (done: number, total: number) => void,
) {
  const unread: UnreadFile[] = [];
  const folders = bothSides(() => false);
  const jobs = [];
  for (const book of SIDES) {
    const options = await readOptionsOf({ ...flags, mapping: flags[`${book}Mapping`] ?? flags.mapping });
    folders[book] = await isFolder(paths[book]);
    const names = folders[book] ? await filesIn(paths[book]) : [paths[book]];
    if (names.length === 0) unread.push({ book, file: paths[book], reason: 'the folder has no files' });
    for (const name of names) jobs.push({ book, name, options });
  }

  const results: ((ReadFile & { book: Side }) | UnreadFile)[] = [];
  const [waiting, total] = [jobs.entries(), jobs.length];
  let done = 0;
  const reader = async () => {
    for (const [at, { book, name, options }] of waiting) {
      results[at] = await readStatementFile(name, options).then(
        (reading) => ({ book, name, ...reading }),
        (error) => ({ book, file: name, reason: reasonOf(error, name) }),
      );
      onProgress(++done, total);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, reader));

  const files = bothSides((): ReadFile[] => []);
  for (const result of results) {
    if ('reason' in result) unread.push(result);
    else files[result.book].push(result);
  }
  return { files, unread, anyFolder: folders.manager || folders.custodian };
}

const reasonOf = (error: unknown, file: string): string =>
  error instanceof InputError
    ? error.message.slice(`${file}: `.length)
    : `the reader stopped on this file (${messageOf(error)}); try it again`;
