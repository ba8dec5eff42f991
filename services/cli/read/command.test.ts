import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { long } from '../../../test/jest/long';
import { csv, mt535, VALUATION } from '../../../test/statements/samples';

const folder = mkdtempSync(join(tmpdir(), 'twinbook-read-'));
afterAll(() => rmSync(folder, { recursive: true }));

function run(files, ...args) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), String(content));
  const main = join(__dirname, '../../../dist/services/cli/main.js');
  return spawnSync(process.execPath, [main, 'read', ...args], { cwd: folder, encoding: 'utf8' });
}

long('prints a summary, whatever the extension', () => {
  const { status, stdout } = run({ 'table.xls': csv(VALUATION) }, 'table.xls');
  expect(status).toBe(0);
  expect(stdout).toMatch(/net assets 125,000.00.*meets its own totals.*600000.SH +5,000/s);
});

long('joins the pages of several files', () => {
  const { stdout } = run({ a: mt535('1/MORE'), b: mt535('2/LAST') }, 'b', 'a', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ statements: [{ positions: { length: 2 } }], notes: [] });
});

long('refuses an ambiguous file until an option or a mapping settles it', () => {
  const files = { 'c.csv': 'When,Much\n03/04/2025,5\n', 'm.yaml': 'kind: cash\ncolumns: {date: When, amount: Much}\n' };
  const refused = run(files, 'c.csv', '--mapping', 'm.yaml', '--json');
  expect(refused).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/c.csv: cell A2.*--date-order/),
  });
  const { stdout } = run(files, 'c.csv', '--mapping', 'm.yaml', '--date-order', 'dmy', '--json');
  expect(JSON.parse(stdout).statements[0].movements).toEqual([{ date: '2025-04-03', amount: '5.00', row: 2 }]);
});

test('refuses a mapping with a field that does not exist', () => {
  const { status, stderr } = run({ 'm.yaml': 'kind: cash\ncolumns: {amonut: Much}\n' }, 'c.csv', '--mapping', 'm.yaml');
  expect(status).toBe(2);
  expect(stderr).toMatch(/m.yaml.*amonut/);
});
