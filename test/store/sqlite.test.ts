import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '../../shared/platform/store/sqlite';
import { scratchFolder } from '../service/harness';
import { storeSuite } from './store-suite';

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

let serial = 0;
storeSuite(() => {
  const store = openSqlite(join(folder, `${serial++}.sqlite`));
  return () => store;
});
