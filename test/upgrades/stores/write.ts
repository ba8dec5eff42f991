import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { version } from '../../../package.json';
import { withStores } from '../../../services/cli/upkeep/all-stores';
import { ENTRIES } from '../../../services/server/entries';
import { openDatabase } from '../../../services/server/stores';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { copyStore } from '../../../shared/platform/store/copy';
import { scratchFolder, startEmbedded } from '../../service/harness';
import { startPager } from '../../service/pager';
import { startPostgres } from '../../stack/postgres';
import { answersOf, figuresAfter, pathsOf } from './answers';
import { FIXTURES, loadFolder, saveDump, saveFolder, writeRecord } from './fixture';
import { makeHistory } from './history';
import { emptyTablesOf } from './tables';

// `npm run fixture`

const fixture = join(FIXTURES, version);
const variables = { TWINBOOK_PUBLIC_URL: 'https://twinbook.example' };

async function save(folder, postgres) {
  await withStores({ data: folder }, 'read', async (stores) => {
    // The two books have the same tables, so a row in either will do.
    const [manager, custodian, reconciler] = await Promise.all(
      [stores['manager-book'], stores['custodian-book'], stores.reconciler].map(emptyTablesOf),
    );
    const empty = [...manager.filter((name) => custodian.includes(name)), ...reconciler];
    if (empty.length > 0) throw new Error(`no row in ${empty.join(', ')}; add to test/upgrades/stores/history.ts`);

    for (const service of SERVICES) {
      const url = await postgres.createDatabase(service);
      const database = await openDatabase(url);
      await copyStore(stores[service], database, await ENTRIES[service]()).finally(database.close);
      saveDump(fixture, service, url);
    }
  });
  saveFolder(fixture, folder);
}

async function writeStores() {
  const [pager, postgres] = [await startPager(), await startPostgres()];
  const service = await startEmbedded({ variables, settings: { channels: [pager.channel('on-call')] } });
  try {
    const history = await makeHistory(service);
    await service.restart(() => save(service.folder, postgres));
    return history;
  } finally {
    pager.stop();
    await Promise.all([service.stop(), postgres.stop()]);
  }
}

/** Opens what was written as a later version will, and keeps what this one answers. */
async function record({ nowMs, token, paths, nextDay, corrections }) {
  const open = async (use) => {
    const folder = scratchFolder();
    loadFolder(fixture, folder);
    const service = await startEmbedded({ folder, nowMs, variables });
    await service.settle();
    return use(service).finally(service.stop);
  };
  // Looking for the paths leaves audit records, so it is done on a copy of its own.
  const found = await open(async ({ admin }) => {
    const tried = await answersOf(admin, [...(await pathsOf(admin)), ...paths]);
    return Object.keys(tried).filter((path) => tried[path].status === 200);
  });
  await open(async (service) =>
    writeRecord(fixture, {
      ...{ nowMs, variables, token },
      answers: await answersOf(service.admin, found),
      nextDay: { send: nextDay, figures: await figuresAfter(service, nextDay) },
      restated: { send: corrections, figures: await figuresAfter(service, corrections) },
    }),
  );
  return found.length;
}

async function main() {
  const { force } = parseArgs({ options: { force: { type: 'boolean' } } }).values;
  if (existsSync(fixture) && !force) {
    throw new Error(`${fixture} is kept. If ${version} is not released, replace it: npm run fixture -- --force`);
  }
  rmSync(fixture, { recursive: true, force: true });
  console.log(`Wrote ${fixture}, with ${await record(await writeStores())} answers.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
