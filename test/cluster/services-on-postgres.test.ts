import { basename } from 'node:path';
import { SERVICES } from '../../shared/platform/runtime/environment';
import { openPostgres } from '../../shared/platform/store/postgres';
import { startPostgres } from '../stack/postgres';
import { loadDump } from '../upgrades/stores/fixture';
import { everyFixtureOpens } from '../upgrades/stores/opens-suite';
import { databaseVariables } from './database-variables';

// The services' tests that hold the most SQL, again, with a PostgreSQL database where each SQLite file would be.
jest.mock('../../services/server/stores', () => ({
  ...jest.requireActual('../../services/server/stores'),
  openEmbedded: (folder, service) => mockOpen(`${folder}-${service}`),
}));

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
}, 180_000);
afterAll(() => postgres?.stop());

const databases = new Map<string, string>();
async function databaseAt(path) {
  if (!databases.has(path)) databases.set(path, await postgres.createDatabase(basename(path)));
  return databases.get(path);
}
const mockOpen = async (path) => openPostgres(await databaseAt(path), () => {});

describe.each(['books', 'casework', 'exports', 'instruction-repeats', 'instruction-receipts'])('%s', (name) => {
  require(`../service/${name}.test`);
});

describe('limits', () => {
  require('../limits/parties.test');
});

describe('upgrades', () =>
  everyFixtureOpens(async (fixture, folder) => {
    const urls = {};
    for (const service of SERVICES) {
      urls[service] = await databaseAt(`${folder}-${service}`);
      await loadDump(fixture, service, urls[service]);
    }
    return { flags: ['--cluster'], variables: databaseVariables(urls) };
  }));

test('they did run on PostgreSQL', () => expect(databases.size).toBeGreaterThan(0));
