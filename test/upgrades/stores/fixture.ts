import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { sqliteFile } from '../../../services/server/stores';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { postgresProgram } from '../../stack/postgres';

/** From the project's root. It has a folder for each version, in which every file is compressed with Brotli. */
export const FIXTURES = 'test/upgrades/fixtures';

const read = (fixture, name) => brotliDecompressSync(readFileSync(join(fixture, `${name}.br`)));

function write(fixture, name, bytes) {
  mkdirSync(dirname(join(fixture, name)), { recursive: true });
  writeFileSync(join(fixture, `${name}.br`), brotliCompressSync(bytes));
}

export const readRecord = (fixture) => JSON.parse(read(fixture, 'record.json').toString());
export const writeRecord = (fixture, record) => write(fixture, 'record.json', JSON.stringify(record));

export function loadFolder(fixture, folder) {
  for (const service of SERVICES)
    writeFileSync(sqliteFile(folder, service), read(fixture, sqliteFile('data', service)));
}

export function saveFolder(fixture, folder) {
  for (const service of SERVICES)
    write(fixture, sqliteFile('data', service), readFileSync(sqliteFile(folder, service)));
}

export function loadDump(fixture, service, url) {
  const input = read(fixture, `postgres/${service}.sql`);
  execFileSync(postgresProgram('psql'), ['--no-psqlrc', '--quiet', '--set=ON_ERROR_STOP=1', url], { input });
}

export function saveDump(fixture, service, url) {
  const dump = execFileSync(postgresProgram('pg_dump'), ['--no-owner', '--no-privileges', url], { maxBuffer: 1 << 28 });
  // Newer clients add lines that an older one would refuse.
  write(
    fixture,
    `postgres/${service}.sql`,
    dump.toString().replace(/^(\\(un)?restrict |SET transaction_timeout).*\n/gm, ''),
  );
}
