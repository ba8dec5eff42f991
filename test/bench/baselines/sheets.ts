// Opens every workbook in some folders with SheetJS, and keeps nothing. It prints the number of files.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from '@e965/xlsx';

let opened = 0;
for (const folder of process.argv.slice(2))
  for (const name of readdirSync(folder)) if (read(readFileSync(join(folder, name))).SheetNames.length > 0) opened++;
process.stdout.write(String(opened));
