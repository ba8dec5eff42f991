import { ColumnMapping, ReadOptions } from '../../../contracts/files/read-options';
import type { Note, Reading, Statement } from '../../../contracts/files/statements';
import { parseDocuments } from '../../../shared/base/document';
import { InputError } from '../../../shared/base/input-error';
import { conform } from '../../../shared/base/schema';
import { joinPages } from '../../../shared/formats/pages';
import { checkLimit } from '../../../shared/formats/reading/refusals';
import { readStatementsOffThread } from '../../reconciler/core/files/off-thread';
import { parseFile, streamFile } from './files';

/** What `addReadOptions` leaves in a command's options. */
export type ReadFlags = Omit<ReadOptions, 'mapping'> & { mapping?: string };

/** Checks a command's reading options, and loads the mapping that they name. */
export async function readOptionsOf(flags: ReadFlags): Promise<ReadOptions> {
  const given = Object.entries(flags).filter(
    ([name]) => name !== 'mapping' && Object.hasOwn(ReadOptions.properties, name),
  );
  const options = conform(ReadOptions, Object.fromEntries(given), 'option-invalid');
  if (flags.mapping === undefined) return options;
  const parse = (bytes: Buffer) => conform(ColumnMapping, parseDocuments(bytes)[0], 'mapping-invalid');
  return { ...options, mapping: await parseFile(flags.mapping, parse) };
}

/** One file's statements, page by page. Any error names the file. */
export async function readStatementFile(path: string, options: ReadOptions): Promise<Reading> {
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of streamFile(path)) {
      size += chunk.length;
      checkLimit('bytes', size);
      chunks.push(Buffer.from(chunk));
    }
    return await readStatementsOffThread(Buffer.concat(chunks), options);
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'file-unreadable') throw error;
    throw new InputError(error.code, `${path}: ${error.message}`, error.field);
  }
}

/** The statements of several files, with their pages joined. */
export async function readStatementFiles(paths: string[], options: ReadOptions): Promise<Reading> {
  const pages: Statement[][] = [];
  const notes: Note[] = [];
  for (const path of paths) {
    const reading = await readStatementFile(path, options);
    pages.push(reading.statements);
    // Notes about missing pages are dropped, because another file may hold those pages.
    const own = reading.notes.filter(({ code }) => !code.startsWith('page-'));
    notes.push(...own.map((note) => ({ ...note, message: `${path}: ${note.message}` })));
  }
  const joined = joinPages(pages.flat());
  return { statements: joined.statements, notes: [...notes, ...joined.notes] };
}
