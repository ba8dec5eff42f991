// Times the console's reads with 100 funds and with 1,000, each fund with 100 open breaks. Run it after a build.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { sql } = require('kysely');
const pino = require('pino');
const { readSettings } = require('../../dist/services/server/environment');
const { start } = require('../../dist/services/server/start');

const TOKEN = 'the-measuring-administrator';
const DAY = '2025-03-04';
const ROUNDS = 31;
const READS = [
  '/overview',
  '/funds?order=urgency&limit=50',
  '/funds?order=urgency&limit=50&search=F-',
  '/breaks?limit=50',
  '/breaks?limit=50&root=true',
  '/breaks?limit=50&area=trade',
  '/breaks?limit=50&status=all',
  '/breaks?limit=50&fund=F-7',
  '/breaks?limit=50&key=nothing',
  '/breaks?limit=50&area=units',
  '/breaks?limit=50&assignee=nobody',
  `/funds/F-7/days/${DAY}`,
  '/audit?limit=50',
  '/approvals?status=waiting&limit=50',
];

/** Reconciles one fund, then copies its rows for the others. */
async function seeded(funds) {
  const data = mkdtempSync(join(tmpdir(), 'twinbook-scale-'));
  const settings = readSettings({ TWINBOOK_ADMIN_TOKEN: TOKEN });
  const running = await start({ run: { data }, host: '127.0.0.1', port: 0, settings, log: pino({ level: 'silent' }) });
  const call = async (path, method = 'GET', body = undefined) => {
    const headers = { authorization: `Bearer ${TOKEN}`, ...(body && { 'content-type': 'application/x-ndjson' }) };
    const answer = await fetch(`${running.url}/v1${path}`, { method, headers, body });
    if (!answer.ok) throw new Error(await answer.text());
    return answer.json();
  };
  const terms = {
    fund: 'F',
    currency: 'CNY',
    calendar: 'XSHG',
    navDecimals: 4,
    fees: { management: '0', custody: '0' },
    classes: [{ id: 'A' }],
  };
  await call('/funds/F/terms', 'PUT', JSON.stringify(terms));
  const opening = {
    type: 'fund.opened',
    date: '2025-03-03',
    cash: [{ account: 'bank', balance: '1000000' }],
    positions: [],
    classes: [{ class: 'A', units: '1000000', netAssets: '1000000' }],
  };
  const trades = Array.from({ length: 49 }, (_, index) => ({
    type: 'trade.executed',
    ref: `T${index}`,
    security: `S${index}`,
    side: 'buy',
    quantity: '100',
    price: '10',
    fees: '0',
    settleDate: '2025-03-05',
  }));
  for (const [side, own] of Object.entries({ manager: trades, custodian: [] })) {
    const events = [opening, ...own, { type: 'day.closed' }].map((event, index) =>
      JSON.stringify({ id: `e${index}`, fund: 'F', date: DAY, ...event }),
    );
    await call(`/books/${side}/events`, 'POST', events.join('\n'));
  }
  await running.drain();
  const { store } = running.services[0];
  await store.transaction(async ({ db }) => {
    for (const table of ['settings', 'books', 'reports', 'days', 'breaks', 'audit', 'funds']) {
      const owner = table === 'settings' ? 'key' : 'fund';
      const columns = Object.keys(await db.selectFrom(table).selectAll().executeTakeFirstOrThrow());
      const copied = columns.map((name) =>
        name === owner || name === 'id' ? `${name} || '-' || n` : name === 'due_at' ? 'null' : name,
      );
      const numbers = `with recursive copies(n) as (select 1 union all select n + 1 from copies where n < ${funds - 1})`;
      await sql
        .raw(`${numbers} insert into ${table} (${columns}) select ${copied} from copies, ${table} where ${owner} = 'F'`)
        .execute(db);
    }
  });
  const { rows } = await sql`select count(*) as count from breaks where status = 'open'`.execute(store.db);
  console.log(`${funds} funds, ${rows[0].count} open breaks`);
  return { call, stop: () => running.stop().then(() => rmSync(data, { recursive: true })) };
}

async function main() {
  const services = [await seeded(100), await seeded(1000)];
  for (const path of READS) {
    const times = services.map(() => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, { call }] of services.entries()) {
        const began = performance.now();
        await call(path);
        times[index].push(performance.now() - began);
      }
    }
    console.log(
      path.padEnd(44),
      ...times.map((each) => `${each.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(1)} ms`.padStart(10)),
    );
  }
  for (const { stop } of services) await stop();
}
main();
