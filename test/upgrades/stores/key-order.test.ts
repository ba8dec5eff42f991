import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { long } from '../../jest/long';
import { twinbook } from '../../service/command';
import { editStore, readStore, scratchFolder, startEmbedded } from '../../service/harness';
import { FIXTURES, loadFolder, readRecord } from './fixture';

const HOME = join(__dirname, '../../..', FIXTURES);
const REVERSAL = join(__dirname, 'reversed-keys.cjs');

const RECORD = [
  ['manager-book', 'select fund, date, version, stands, digest from days'],
  ['custodian-book', 'select fund, date, version, stands, digest from days'],
  ['reconciler', "select fund, seq, kind, subject from audit where kind <> 'day.reconciled'"],
  ['reconciler', "select id, status, revision from breaks where status = 'accepted'"],
];

long.each(readdirSync(HOME))(
  'with every key in another order, the stores of %s verify, and closing every day again changes nothing',
  async (name) => {
    const { nowMs, variables } = readRecord(join(HOME, name));
    const folder = scratchFolder();
    loadFolder(join(HOME, name), folder);
    const service = await startEmbedded({ folder, nowMs, variables });
    const record = () => RECORD.map(([store, query]) => readStore(folder, store, `${query} order by 1, 2, 3`));
    const verify = () => twinbook(['verify', '--data', folder], { NODE_OPTIONS: `--require "${REVERSAL}"` });
    const closeAllAgain = () =>
      service.restart(() => {
        for (const book of ['manager-book', 'custodian-book'])
          editStore(folder, book, "update funds set valid_through = '', due_at = 0");
        editStore(folder, 'reconciler', 'delete from carries; update funds set due_at = 0');
      });
    let restore;
    try {
      await service.settle();
      const before = record();
      expect(before.filter((rows) => rows.length === 0)).toEqual([]);
      expect(await verify()).toMatchObject({ status: 0, stdout: expect.stringMatching(/Intact: [1-9]/) });

      jest.isolateModules(() => {
        restore = require(REVERSAL);
      });
      expect(JSON.stringify({ a: 1, b: 2 })).toBe('{"b":2,"a":1}');
      await closeAllAgain();
      expect(record()).toEqual(before);

      // A report of an older release can gain a version for the fields that reports have gained, but only once.
      const reports = () =>
        readStore(folder, 'reconciler', 'select fund, date, digest from reports order by 1, 2, version');
      const once = reports();
      restore();
      await closeAllAgain();
      expect([record(), reports()]).toEqual([before, once]);
      expect(await verify()).toMatchObject({ status: 0 });
    } finally {
      restore?.();
      await service.stop();
    }
  },
);
