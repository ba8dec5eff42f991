import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { table } from '../../../test/statements/tables';
import { adding, asItIs, through } from '../../../test/tables/compared';
import { moneyFund, smallFund } from '../../../test/tables/samples';
import { changed, termsOf } from '../demo/tables/model';
import { tableOf } from '../demo/tables/table';

const cwd = mkdtempSync(join(tmpdir(), 'twinbook-compare-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function compare(files, ...args) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), String(content));
  }
  const main = join(__dirname, '../../../dist/services/cli/main.js');
  return spawnSync(process.execPath, [main, 'compare', ...args], { cwd, encoding: 'utf8' });
}

test.each([
  [0, table({ dotted: true }), /AGREED/],
  [1, table({ banks: { 工商银行: 40000, 招商银行: 25000 } }), /NAV ERROR.*100\.00 +\[Cash/s],
  [2, table({ date: '2025-03-27' }), /dates differ.*2025-03-28.*2025-03-27/],
  [2, '', /b: the file is empty/],
])('exits with %i', (status, b, said) => {
  const result = compare({ a: table(), b }, 'a', 'b');
  expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringMatching(said)]);
});

test('--same settles a fund with two names, and the report says so', () => {
  const { status, stdout } = compare({ a: table(), b: table({ fund: '别名' }) }, 'a', 'b', '--same', '--json');
  expect([status, JSON.parse(stdout).days[0].assumptions]).toEqual([0, [expect.stringContaining('别名')]]);
});

test("--terms says whose accrual is expected, and names the terms that are no fund's", () => {
  const [ours, theirs] = [asItIs, adding('custodyFee', '10.00')].map((change) =>
    through(smallFund(), change).map((fund) => tableOf(fund)),
  );
  const terms = { own: JSON.stringify(termsOf(smallFund())), other: JSON.stringify(termsOf(moneyFund())) };
  const files = { 'tm/1': ours[0], 'tm/2': ours[1], 'tc/1': theirs[0], 'tc/2': theirs[1], ...terms };
  const { stdout, stderr } = compare(files, 'tm', 'tc', '--terms', 'own', 'other');
  expect(stdout).toContain(
    'The manager has the expected accrual with 65.75, and the custodian has accrued 75.75. New since 2025-03-27.',
  );
  expect(stderr).toContain('the terms of QL0900 were not used');
});

test('pairs folders by fund and date, and lists the rest', () => {
  const [second, earlier] = [table({ fund: '示例二号' }), table({ date: '2025-03-27' })];
  const files = {
    'm/1': table(),
    'm/2': second,
    'm/old/3': earlier,
    'm/.DS_Store': 'x',
    'c/x': second,
    'c/y': table(),
  };
  const { status, stdout, stderr } = compare(files, 'm', 'c', '--json');
  expect(JSON.parse(stdout)).toMatchObject({
    days: [{ files: { manager: ['m/1'], custodian: ['c/y'] } }, { fund: '示例二号', outcome: 'agreed' }],
    unpaired: [{ book: 'manager', files: ['m/old/3'], date: '2025-03-27' }],
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('No partner: m/old/3')]);
  expect(compare({ 'c/z': '%PDF-1.4' }, 'm', 'c')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('2 agreed'),
  });
});

describe('an evening of several funds', () => {
  const fund = smallFund({ name: '=青岚<稳进>一号' });
  const files = {
    '甲/1': tableOf(moneyFund()),
    '乙/1': tableOf(moneyFund()),
    '甲/2': tableOf(fund),
    '乙/2': tableOf(
      changed(fund, ({ shares }) => (shares[0].price = '12.60')),
      { dialect: 'dotted' },
    ),
    '甲/3': tableOf(smallFund({ name: '青岚远航二号', code: 'QL0002' })),
    '乙/4': '',
  };

  test('opens with the worst, and is wholly in Chinese, as is its workbook', () => {
    const { status, stdout, stderr } = compare(files, '甲', '乙', '--language', 'zh', '--all', '--out', 'out.xlsx');
    expect(stdout.split('\n').slice(1, 5)).toEqual([
      expect.stringMatching(/^无法读取 +乙.4 +托管人文件：文件为空$/),
      expect.stringMatching(/^无法配对 +青岚远航二号 +2025-03-27 /),
      expect.stringMatching(/^净值差错 +=青岚<稳进>一号 +2025-03-27 +A +1.2000 +1.2010 +-10,000.00 /),
      expect.stringMatching(/^核对一致 +青岚日日盈货币 /),
    ]);
    const { SheetNames, Sheets } = XLSX.read(readFileSync(join(cwd, 'out.xlsx')));
    expect([status, SheetNames[0]]).toEqual([2, '汇总']);
    expect(Sheets.汇总).toMatchObject({ B4: { t: 's', v: fund.name }, G4: { t: 'n', v: -10000 } });
    const sheets = SheetNames.map((name) => name + XLSX.utils.sheet_to_csv(Sheets[name]));
    expect([stdout, stderr, ...sheets].join().match(/[a-z]{3,}/g)).toBeNull();
  });

  test('replaces an earlier page although nothing can be compared', () => {
    const { status } = compare({ ...files, 'out.html': 'Agreed' }, '甲/2', '乙/4', '--out', 'out.html');
    const page = readFileSync(join(cwd, 'out.html'), 'utf8');
    expect([status, page]).toEqual([2, expect.stringMatching(/Not read.*the file is empty.*青岚&#60;稳进/s)]);
    expect(page).not.toContain('Agreed');
  });

  test.each([
    ['out.pdf', /must end in .xlsx or .html/],
    ['甲/2.xlsx', /must be outside what is compared/],
  ])('refuses --out %s', (out, said) => {
    expect(compare(files, '甲', '乙', '--out', out)).toMatchObject({ status: 2, stderr: expect.stringMatching(said) });
  });
});
