import iconv from 'iconv-lite';
import { csv, notesOf, only, read, VALUATION, workbook } from '../../../test/statements/samples';

const edited = (label, column, value, rows = VALUATION) =>
  rows.map((cells) => (cells[0] === label ? cells.with(column, value) : cells));
const held = (table) => table.positions.map((one) => [one.security, one.quantity, one.cost, one.marketValue]);

test('a table gives its fund, totals, classes, holdings and other balances', () => {
  const table = only(csv(VALUATION));
  expect(table).toMatchObject({
    fundName: '示例一号',
    date: '2025-03-28',
    totalAssets: '127010.50',
    totalLiabilities: '2010.50',
    netAssets: '125000.00',
    units: '100000.00',
    unitNav: '1.2500',
    balanced: true,
    classes: [
      { class: 'A', netAssets: '75060.00', units: '60000.00', unitNav: '1.2510' },
      { class: 'C', netAssets: '49940.00', units: '40000.00', unitNav: '1.2485' },
    ],
    cash: [{ account: '100201', balance: '40000.00', row: 6 }],
  });
  expect(held(table)).toEqual([
    ['600000.SH', '5000', '50000.00', '55000.00'],
    ['00005.HK', '400', '30000.00', '32000.00'],
  ]);
  expect(table.balances.map(({ code, balance }) => [code, balance])).toEqual([
    ['1002', '40000.00'],
    ['1204', '10.50'],
    ['2208', '-10.50'],
    ['3003', '-2000.00'],
  ]);
});

test.each([
  ['xlsx', workbook({ 估值表: VALUATION })],
  ['xls', workbook({ 估值表: VALUATION }, 'biff8')],
  ['a web page', workbook({ 估值表: VALUATION }, 'html')],
  ['Excel 2003 XML', workbook({ 估值表: VALUATION }, 'xlml')],
  ['GB18030 with tabs', iconv.encode(csv(VALUATION, '\t'), 'gb18030')],
  ['UTF-16', iconv.encode(csv(VALUATION, ';'), 'utf-16')],
])('saved as %s it reads the same', (_, bytes) => {
  expect({ ...only(bytes), source: 0 }).toEqual({ ...only(csv(VALUATION)), source: 0 });
});

const TOTALS = (cost, value, columns = (a, b) => ['', a, '', b]) => [
  ['实收基金', '', 1000],
  ['资产合计', '', ...columns(cost, value)],
  ['负债合计', '', ...columns(0, 0)],
  ['资产净值', '', ...columns(cost, value)],
  ['今日单位净值', value / 1000],
];
const plain = (rows) => [['日期：2025年3月28日'], VALUATION[3], ...rows];

test("dotted codes under a merged header are read in the fund's currency", () => {
  const row = (code, name, quantity, cost, value) => [code, name, quantity, cost * 2, cost, value * 2, value];
  const table = only(
    csv([
      ['SX0001_示例二号_资产估值表_20250328'],
      ['科目代码', '科目名称', '数量', '成本', '', '市值', ''],
      ['', '', '', '原币', '本币', '原币', '本币'],
      ['', '', '', '十亿千百十万千百十元角分', '十亿千百十万千百十元角分', '', ''],
      row('1102', '交易性股票投资', '', 900, 1100),
      row('1102.65.01.00005 HG', '汇丰控股', 10, 900, 1100),
      row('3102', '衍生工具', '', 0, -100),
      row('3102.03.01.IF2504 CFX', 'IF2504', 2, -5000, -5100),
      row('3102.03.02.IF2504 CFX', 'IF2504', '', 5000, 5000),
      ...TOTALS(900, 1000, (a, b) => ['', '', a, '', b]),
    ]),
  );
  expect(table).toMatchObject({
    fundCode: 'SX0001',
    fundName: '示例二号',
    date: '2025-03-28',
    netAssets: '1000.00',
    gaps: [],
  });
  expect(held(table)).toEqual([
    ['00005.HK', '10', '900.00', '1100.00'],
    ['IF2504', '-2', '-5000.00', '-5100.00'],
  ]);
});

test('a money fund is read at cost, and its forecast sheet is not read', () => {
  const rows = plain([
    ['1103', '债券投资', '', 1000, '', 998],
    ['110351', '银行间国债', '', 1000, '', 998],
    ['', '某国债(总价)', 10, 1000, 99.8, 998],
    ['11035101250001', '面额', 10, 1010],
    ['11035102250001', '溢折价', '', -10],
    ...TOTALS(1000, 998).slice(0, 4),
    ['基金单位净值', '', '', 1, '', 1],
    ['偏离度：', -0.002],
  ]);
  const bytes = workbook({ 今日净值: rows, 预测表: rows });
  expect(only(bytes)).toMatchObject({
    basis: 'cost',
    netAssets: '1000.00',
    unitNav: '1.0000',
    gaps: [],
    positions: [{ security: '250001.IB', quantity: '10', marketValue: '1000.00', shadowValue: '998.00' }],
  });
  expect(notesOf(bytes)).toEqual(['sheet-left-out']);
});

test("a gain counts once: in the holding's value, beside it, or alone", () => {
  const table = only(
    csv(
      plain([
        ['1105', '基金投资', '', 800, '', 900],
        ['110504', '开放式基金', '', 800, '', 900],
        ['11050401000001', '某基金', 500, 800, '', 800],
        ['11050499000001', '某基金', '', 100, '', 100],
        ['3102', '衍生工具', '', 0, '', 100],
        ['3102C1', '收益互换', '', 0, '', 100],
        ['3102C101', '合约价值', '', 0, '', 100],
        ['3102C101000001', '甲', '', 0, '', 30],
        ['3102C199', '公允价值变动', '', 100, '', 100],
        ['3102C199000001', '甲', '', 30, '', 30],
        ['3102C199000002', '乙', '', 70, '', 70],
        ...TOTALS(800, 1000),
      ]),
    ),
  );
  expect(held(table)).toEqual([['000001.OF', '500', '800.00', '900.00']]);
  expect(table.balances.map(({ balance }) => balance)).toEqual(['30.00', '70.00']);
  expect(table.gaps).toEqual([]);
});

test.each([
  ['11020101600000', 5, 55001, ['net-assets', 'subtotal']],
  ['资产类合计:', 5, 127010, ['totals']],
  ['基金资产净值:X001C示例一号C类', 5, 49941, ['class-net-assets']],
  ['基金单位净值：', 1, '1.2501', ['unit-nav']],
])('a wrong figure in %s is a gap', (label, column, value, checks) => {
  const table = only(csv(edited(label, column, value)));
  expect(table.balanced).toBe(false);
  expect(table.gaps.map(({ check }) => check)).toEqual(checks);
});

test('a row that is no account is named', () => {
  const { notes } = read(csv(edited('2211', 0, '22l1')));
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringMatching(/row 18 is no account/),
    expect.stringMatching(/gap -10.50/),
  ]);
});

test.each([
  [csv(VALUATION.slice(0, 15)), /cut short.*net assets/],
  [csv(edited('100201', 5, '#REF!')), /cell F6: "#REF!" is not a figure/],
  [csv(VALUATION.toSpliced(2, 1)), /no valuation date.*--date/],
  [csv([['单位：万元'], ...VALUATION]), /not in yuan/],
  [csv([...VALUATION, ...VALUATION]), /second valuation table/],
  [csv(edited('11020101600000', 0, '1.10201E+13')), /cell A11: a spreadsheet has cut the code/],
])('an unusable table is refused (%#)', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a table that stops above the securities says so', () => {
  const rows = plain([['1102', '股票投资', 10, 900, '', 1000], ...TOTALS(900, 1000), ['2025-03-29']]);
  expect(only(csv(rows))).toMatchObject({ positions: [], balanced: true, accounts: { length: 1 } });
  expect(notesOf(csv(rows))).toEqual(['holding-unnamed']);
});
