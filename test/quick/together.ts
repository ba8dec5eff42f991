import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** jest.config.mjs keeps the quick gate from also running these folders file by file. */
const FOLDERS = ['service', 'limits'];

const FILES = FOLDERS.flatMap((folder) =>
  readdirSync(join(__dirname, '..', folder), { recursive: true })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name}`),
).sort();

/**
 * Runs half of the service tests as one file. Jest loads the services anew for each file, and Node then compiles them
 * anew, which takes longer than most files' tests do. There are two halves so that two workers share them.
 */
export function runHalf(half) {
  describe.each(FILES.filter((_, index) => index % 2 === half))('test/%s', (file) => {
    require(`../${file}`);
  });
}
