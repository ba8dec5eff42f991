import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Role } from '../../../contracts/api/access';
import { SIDES } from '../../../contracts/primitives';
import type { FundStatus, ServedReport } from '../../../contracts/reports/fund-views';
import { must } from '../../../shared/base/collections';
import type { Running } from '../../server/start';
import { renderReport } from '../io/report-text';
import type { DemoOptions } from './generate';
import { settingsOf } from './model/options';
import { scheduleOf } from './model/schedule';
import { LISTS } from './presets/lists';
import type { TableFile, TableFund } from './tables/table-funds';
import { type WrittenFund, writeDemo } from './write';

export interface DemoFlags extends DemoOptions {
  out?: string;
  serve?: boolean;
  port?: number;
  json?: boolean;
}

const DEFAULT_PORT = 8080;
const FUNDS_SHOWN = 3;

export async function demo({ out, serve, port, json, ...options }: DemoFlags): Promise<void> {
  const showcase = !options.preset && !options.funds;
  const tables = showcase ? await tablesFor(options) : undefined;
  if (serve) return serveDemo(out, port, { ...options, showcase }, tables);
  const dir = out ?? 'twinbook-demo';
  const funds = await writeDemo(dir, options, tables?.funds);
  if (json) return void console.log(JSON.stringify({ funds: funds.map(({ dueMs: _, ...fund }) => fund) }));
  const example = funds.findLast(({ planted }) => planted.length > 0) ?? funds[0];
  const total = (count: (fund: WrittenFund) => number) => funds.reduce((sum, fund) => sum + count(fund), 0);
  console.log(
    `Wrote ${funds.length} made-up funds to ${dir}: ${total(({ events }) => events)} events, ${total(({ planted }) => planted.length)} planted faults.`,
  );
  const file = (name: string) => shellWord(join(example?.folder ?? dir, name));
  console.log(
    `Try: npx twinbook replay --terms ${file('terms.json')} --manager ${file('manager.jsonl')} --custodian ${file('custodian.jsonl')}`,
  );
  if (!tables) return;
  const folders = SIDES.map((side) => shellWord(join(dir, side)));
  console.log(
    `${tables.funds.length} more funds have valuation tables. Try: npx twinbook compare ${folders.join(' ')}`,
  );
}

interface DemoTables {
  funds: TableFund[];
  /** Only the served demo has this one. */
  waiting: TableFile;
}

/** The spreadsheet library is slow to load, so only a demo with tables loads it. */
async function tablesFor(options: DemoOptions): Promise<DemoTables> {
  const { start, days } = settingsOf(options);
  const schedule = scheduleOf(start, days);
  const { tableFunds, unknownFundFile } = await import('./tables/table-funds.js');
  return { funds: tableFunds(schedule), waiting: unknownFundFile(schedule) };
}

const shellWord = (text: string): string => (/^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** Serves the demo from a scratch folder that is deleted on exit. It reads no setting that could reach real data. */
async function serveDemo(
  out: string | undefined,
  port: number | undefined,
  options: DemoOptions,
  tables?: DemoTables,
): Promise<void> {
  const { stopOn, stopSignal } = await import('../io/stop-signal.js');
  const { createLog } = await import('../../server/log.js');
  const { readSettings } = await import('../../server/environment.js');
  const { start } = await import('../../server/start.js');
  const signalled = stopSignal();
  const scratch = mkdtempSync(join(tmpdir(), 'twinbook-demo-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const dir = out ?? join(scratch, 'files');
  const funds = await writeDemo(dir, options, tables?.funds);

  const settings = readSettings({ TWINBOOK_ADMIN_TOKEN: process.env.TWINBOOK_ADMIN_TOKEN });
  let token = settings.adminToken ?? '';
  const log = createLog('error');
  const onFirstToken = (secret: string) => {
    token = secret;
  };
  // The clock starts just past the last day's deadline, so that the demo reads the same on any date and at any hour.
  const shiftMs = (funds[0]?.dueMs ?? 0) + 5 * 60_000 - Date.now();
  const now = () => Date.now() + shiftMs;
  const startOn = (wanted: number, folder: string) =>
    start({ run: { data: join(scratch, folder) }, host: '127.0.0.1', port: wanted, settings, log, now, onFirstToken });
  const running = await startOn(port ?? DEFAULT_PORT, 'data').catch((error) => {
    if (port !== undefined || error.code !== 'port-unusable') throw error;
    return startOn(0, 'data-2');
  });
  try {
    console.log(await loadAndDescribe(running, token, { dir, funds, tables }));
  } catch (error) {
    await running.stop();
    throw error;
  }
  await stopOn(signalled, running, log);
}

interface Written {
  dir: string;
  funds: WrittenFund[];
  tables: DemoTables | undefined;
}

async function loadAndDescribe(
  { url, drain }: Running,
  token: string,
  { dir, funds, tables }: Written,
): Promise<string> {
  const callAs =
    (secret: string) =>
    async <T>(method: string, path: string, body?: string | Buffer, type = 'application/json'): Promise<T> => {
      const headers = { authorization: `Bearer ${secret}`, ...(body ? { 'content-type': type } : {}) };
      const answer = await fetch(`${url}${path}`, { method, headers, body });
      if (!answer.ok) throw new Error(`the demo's ${method} ${path} failed: ${await answer.text()}`);
      return answer.json() as Promise<T>;
    };
  const call = callAs(token);
  const tokens = new Map([['administrator', token]]);
  for (const role of ['manager-operator', 'custodian-operator'] satisfies Role[]) {
    await call('PUT', `/v1/users/${role}`, JSON.stringify({ role, funds: 'all' }));
    tokens.set(role, (await call<{ secret: string }>('POST', `/v1/users/${role}/tokens`, '{}')).secret);
  }
  const ask = callAs(must(tokens.get('manager-operator'), 'a token'));
  for (const { fund, folder, preset } of funds) {
    await call('PUT', `/v1/funds/${fund}/terms`, await readFile(join(folder, 'terms.json')));
    for (const list of preset ? LISTS : []) {
      const { id } = await ask<{ id: number }>('POST', `/v1/funds/${fund}/approvals`, JSON.stringify(list));
      await call('POST', `/v1/approvals/${id}/approve`, '{}');
    }
    for (const side of SIDES) {
      await call(
        'POST',
        `/v1/books/${side}/events`,
        await readFile(join(folder, `${side}.jsonl`)),
        'application/x-ndjson',
      );
    }
  }
  for (const { terms } of tables?.funds ?? [])
    await call('PUT', `/v1/funds/${terms.fund}/terms`, JSON.stringify(terms));
  const files = tables ? [...tables.funds.flatMap((fund) => fund.files), tables.waiting] : [];
  for (const { side, name, bytes } of files.filter(({ late }) => !late))
    await call('POST', `/v1/inbox/${side}?name=${name}`, bytes, 'application/octet-stream');
  await drain();

  const limit = 2 * FUNDS_SHOWN + (tables?.funds.length ?? 0);
  const { items } = await call<{ items: FundStatus[] }>('GET', `/v1/funds?order=urgency&limit=${limit}`);
  // If there are plain funds, only they are printed. The others can be seen in the console.
  const isPlain = ({ fund }: FundStatus) => funds.some((each) => each.fund === fund && !each.preset);
  const shown = (items.some(isPlain) ? items.filter(isPlain) : items).slice(0, FUNDS_SHOWN);
  const reports: string[] = [];
  for (const { fund, books } of shown.toReversed()) {
    reports.push(
      renderReport(await call<ServedReport>('GET', `/v1/funds/${fund}/days/${books.manager.closedThrough}`)),
    );
  }
  return [
    ...reports,
    `The demo is at ${url} (API: ${url}/docs). Open it and sign in with a token.`,
    'Its funds are made up, its clock starts on their last evening, and its data goes when you press Ctrl-C.',
    ...Array.from(tokens, ([role, secret]) => `  ${`${role}'s token:`.padEnd(28)} ${secret}`),
    ...files.flatMap(({ side, name, late }) =>
      late
        ? `One of the ${side}'s tables is late. To send it, drop this file in the console's inbox: ${join(dir, side, name)}`
        : [],
    ),
    '',
    'For your own data:',
    '  npx twinbook replay --terms terms.json --manager manager.jsonl --custodian custodian.jsonl',
    '  npx twinbook serve --data DIR --port 8080',
  ].join('\n');
}
