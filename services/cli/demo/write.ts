import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, lstat, mkdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { BookEvent } from '../../../contracts/events/events';
import { deadlinesOf } from '../../../shared/accounting/terms/deadlines';
import { rulesOf } from '../../../shared/accounting/terms/rules';
import { TermsHistory } from '../../../shared/accounting/terms/terms-history';
import { chunks, must } from '../../../shared/base/collections';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { type DemoFund, type DemoOptions, generateDemo, type Planted } from './generate';
import { fundId } from './model/fund-names';
import { settingsOf } from './model/options';
import type { TableFund } from './tables/table-funds';

/** Lists each file that the demo wrote, with its SHA-256, so that a later run knows which it may replace. */
const MANIFEST = '.twinbook-demo';

const asJson = (value: unknown): string[] => [`${JSON.stringify(value, null, 2)}\n`];
const asLines = (events: readonly BookEvent[]): string[] =>
  Array.from(chunks(events, 5000), (chunk) => chunk.map((event) => `${JSON.stringify(event)}\n`).join(''));

const FILES = new Map<string, (fund: DemoFund) => string[]>([
  ['terms.json', ({ terms }) => asJson(terms)],
  ['manager.jsonl', ({ manager }) => asLines(manager)],
  ['custodian.jsonl', ({ custodian }) => asLines(custodian)],
  ['manager-corrections.jsonl', ({ corrections }) => asLines(corrections.manager)],
  ['custodian-corrections.jsonl', ({ corrections }) => asLines(corrections.custodian)],
  ['planted.json', ({ planted }) => asJson(planted)],
]);

export interface WrittenFund {
  fund: string;
  folder: string;
  preset?: string;
  /** In both feeds together. */
  events: number;
  planted: Planted[];
  /** When its last day's NAV is due. */
  dueMs: number;
}

/**
 * Writes a folder for each fund, in place of any earlier demo in `dir`. The files of `tables` go in a folder for each
 * side. It touches no file that it did not write.
 */
export async function writeDemo(
  dir: string,
  options: DemoOptions = {},
  tables: readonly TableFund[] = [],
): Promise<WrittenFund[]> {
  const { funds } = settingsOf(options);
  const ofTables = new Map<string, readonly (string | Buffer)[]>();
  for (const { terms, files } of tables) {
    ofTables.set(`${terms.fund}/terms.json`, asJson(terms));
    for (const { side, name, bytes } of files) ofTables.set(`${side}/${name}`, [bytes]);
  }
  try {
    await mkdir(dir, { recursive: true });
    await clearEarlierDemo(dir, funds, ofTables.keys());
    const written: WrittenFund[] = [];
    for (const fund of generateDemo(options)) written.push(await writeFund(dir, fund));
    for (const [name, content] of ofTables) await writeListed(dir, name, content);
    return written;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError('demo-unwritable', `cannot write the demo to ${dir}: ${messageOf(error)}`);
  }
}

async function writeListed(dir: string, name: string, content: readonly (string | Buffer)[]): Promise<void> {
  const digest = content.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
  await mkdir(dirname(join(dir, name)), { recursive: true });
  await appendFile(join(dir, MANIFEST), `${digest}  ${name}\n`);
  await writeFile(join(dir, name), content, { flag: 'wx' });
}

async function writeFund(dir: string, demo: DemoFund): Promise<WrittenFund> {
  const { fund } = demo.terms;
  const folder = join(dir, fund);
  for (const [name, contentOf] of FILES) await writeListed(dir, `${fund}/${name}`, contentOf(demo));
  const rules = rulesOf(new TermsHistory([demo.terms]), []);
  const dueMs = deadlinesOf(rules, must(demo.manager.at(-1), 'a last day').date).publicationMs;
  return {
    fund,
    folder,
    preset: demo.preset,
    events: demo.manager.length + demo.custodian.length,
    planted: demo.planted,
    dueMs,
  };
}

/** Checks every file before it removes any, so that a refusal leaves the folder as it was. */
async function clearEarlierDemo(dir: string, funds: number, more: Iterable<string>): Promise<void> {
  const manifest = await readFile(join(dir, MANIFEST), 'utf8').catch(() => '');
  const entries = manifest.matchAll(
    /^(\w{64}) {2}(DEMO\d+\/[a-z-]+\.jsonl?|(?:manager|custodian)\/DEMO[\d-]+\.xlsx?)$/gm,
  );
  const digests = new Map(Array.from(entries, ([, digest, name = '']) => [name, digest]));
  const wanted = new Set(more);
  for (let index = 0; index < funds; index++) for (const name of FILES.keys()) wanted.add(`${fundId(index)}/${name}`);

  const ours: string[] = [];
  for (const name of new Set([...wanted, ...digests.keys()])) {
    const path = join(dir, name);
    const found = await lstat(path).catch(() => undefined);
    if (!found) continue;
    if (found.isFile() && digests.has(name) && digests.get(name) === (await digestOf(path))) ours.push(path);
    else if (wanted.has(name)) {
      const message = `${path} was not written by the demo, or has been changed since; move it, or choose another folder`;
      throw new InputError('demo-would-overwrite', message);
    }
  }
  for (const path of ours) await rm(path);
  // A folder that holds anything else stays.
  for (const folder of new Set(ours.map(dirname))) await rmdir(folder).catch(() => undefined);
  await rm(join(dir, MANIFEST), { force: true });
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}
