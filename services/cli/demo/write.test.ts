import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jsonLines } from '../../../test/core/run-books';
import { long } from '../../../test/jest/long';
import { generateDemo } from './generate';
import { scheduleOf } from './model/schedule';
import { tableFunds } from './tables/table-funds';
import { writeDemo } from './write';

let dir = '';
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'twinbook-demo-'));
});
afterEach(() => rmSync(dir, { recursive: true }));
const read = (name) => readFileSync(join(dir, name), 'utf8');

test('writes a folder for each fund', async () => {
  const written = await writeDemo(dir, { days: 2 });
  const [, , fund] = generateDemo({ days: 2 });
  expect(written.map(({ fund }) => fund)).toEqual(['DEMO001', 'DEMO002', 'DEMO003']);
  expect(JSON.parse(read('DEMO003/terms.json'))).toEqual(fund.terms);
  expect(JSON.parse(read('DEMO003/planted.json'))).toEqual(fund.planted);
  expect(read('DEMO003/manager.jsonl')).toBe(jsonLines(fund.manager));
  expect(read('DEMO003/custodian-corrections.jsonl')).toBe(jsonLines(fund.corrections.custodian));
});

test('replaces an earlier demo, and leaves other files alone', async () => {
  await writeDemo(dir, { days: 1 });
  const before = read('DEMO001/manager.jsonl');
  writeFileSync(join(dir, 'DEMO002/notes.txt'), 'mine');
  await writeDemo(dir, { days: 1, funds: 1, seed: 2 });
  expect(read('DEMO001/manager.jsonl')).not.toBe(before);
  expect(readdirSync(dir)).toEqual(['.twinbook-demo', 'DEMO001', 'DEMO002']);
  expect(readdirSync(join(dir, 'DEMO002'))).toEqual(['notes.txt']);
});

test("refuses to overwrite someone else's file, before it writes anything", async () => {
  mkdirSync(join(dir, 'DEMO003'));
  writeFileSync(join(dir, 'DEMO003/terms.json'), 'mine');
  await expect(writeDemo(dir)).rejects.toThrow('terms.json was not written by the demo');
  expect([readdirSync(dir), read('DEMO003/terms.json')]).toEqual([['DEMO003'], 'mine']);
});

test('refuses to overwrite a demo file that was edited', async () => {
  await writeDemo(dir, { days: 1 });
  writeFileSync(join(dir, 'DEMO002/manager.jsonl'), 'edited');
  await expect(writeDemo(dir, { days: 1 })).rejects.toThrow('has been changed since');
  expect(readdirSync(join(dir, 'DEMO001'))).toHaveLength(6);
});

test('says so when the folder is a file', async () => {
  writeFileSync(join(dir, 'file'), '');
  await expect(writeDemo(join(dir, 'file'))).rejects.toMatchObject({ code: 'demo-unwritable' });
});

long('writes tables in a folder for each side, and a later demo replaces them', async () => {
  const tables = (start) => tableFunds(scheduleOf(start, 1)).slice(0, 1);
  await writeDemo(dir, { days: 1, funds: 1 }, tables('2026-03-25'));
  await writeDemo(dir, { days: 1, funds: 1 }, tables('2031-03-25'));
  expect(readdirSync(join(dir, 'custodian'))).toEqual(['DEMO101-2031-03-24.xlsx', 'DEMO101-2031-03-25.xlsx']);
  expect(JSON.parse(read('DEMO101/terms.json')).calendar).toBe('WEEKDAYS');
});
