import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { InputError, messageOf } from '../../base/input-error';

/** Keeps other processes out of a data folder. The system drops the lock when this one dies, even by kill -9. */
export function lockFolder(folder: string): () => void {
  let file: Database.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const held = new Database(join(folder, 'lock'), { timeout: 1000 });
    file = held;
    held.exec('begin exclusive');
    return () => held.close();
  } catch (error) {
    file?.close();
    const busy = error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY';
    const cause = busy ? 'another Twinbook process is using it; stop that one first' : messageOf(error);
    throw new InputError('data-unusable', `cannot use the data folder ${folder}: ${cause}`);
  }
}
