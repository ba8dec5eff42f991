import { type FileHandle, open, readFile } from 'node:fs/promises';
import { InputError, messageOf } from '../../../shared/base/input-error';

const CHUNK_BYTES = 1 << 20;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder, not a file'],
  ['EACCES', 'permission to read it is denied'],
]);

function unreadable(path: string, error: unknown): InputError {
  const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error);
  return new InputError('file-unreadable', `${path}: ${cause}`);
}

/** Reads a small file and parses it. Any error names the file. */
export async function parseFile<T>(path: string, parse: (bytes: Buffer) => T): Promise<T> {
  const bytes = await readFile(path).catch((error) => {
    throw unreadable(path, error);
  });
  try {
    return parse(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, `${path}: ${error.message}`, error.field) : error;
  }
}

/** Every chunk is the same memory filled again, so a reader must copy what it keeps. */
export async function* streamFile(path: string): AsyncGenerator<Buffer> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    // A pipe has no size. A small file gets a small chunk, or a folder of them would keep the collector busy.
    const chunk = Buffer.allocUnsafe(Math.min((await file.stat()).size || CHUNK_BYTES, CHUNK_BYTES));
    for (let read = await file.read(chunk); read.bytesRead > 0; read = await file.read(chunk))
      yield chunk.subarray(0, read.bytesRead);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await file?.close();
  }
}
