import { csv, mt535, mt940, read, TRADES, VALUATION } from '../../../../test/statements/samples';
import { SHARES, table } from '../../../../test/statements/tables';
import { compareFiles } from './compare-files';
import { sameFundName } from './subjects';

const filesOf = (contents) => [contents].flat().map((content, at) => ({ name: `file ${at}`, ...read(content) }));
const compare = (manager, custodian, same = false) =>
  compareFiles({ manager: filesOf(manager), custodian: filesOf(custodian) }, same);
function day(manager, custodian) {
  const { days, unpaired } = compare(manager, custodian);
  expect([days.length, unpaired]).toEqual([1, []]);
  return days[0];
}
const rootsOf = ({ breaks }) => breaks.filter(({ causedBy }) => causedBy.length === 0);
const named = (breaks) => breaks.map(({ area, key }) => `${area} ${key}`);

describe.each([false, true])('valuation tables, across dialects: %s', (dotted) => {
  test('equal tables agree, and say what they cannot show', () => {
    const report = day(table(), table({ dotted }));
    expect(report).toMatchObject({
      outcome: 'agreed',
      breaks: [],
      classes: [{ level: 'agreed', published: '1.2500' }],
    });
    expect(report.notChecked.map(({ area }) => area)).toEqual(['trade', 'cash-movement', 'units']);
  });

  test.each([
    [
      'a price',
      { shares: { ...SHARES, 600000: [5000, 50000, 11.01] } },
      'position 600000.SH',
      '1102',
      '-50.00',
      'error',
    ],
    [
      'a quantity',
      { shares: { ...SHARES, 600000: [4950, 49500, 11] } },
      'position 600000.SH',
      '1102',
      '550.00',
      'report',
    ],
    ['a missing holding', { shares: { 600000: SHARES[600000] } }, 'position 600036.SH', '1102', '80000.00', 'announce'],
    [
      'a balance',
      { banks: { 工商银行: 40000, 招商银行: 25099 } },
      'cash-balance 100202',
      '1002',
      '1.00',
      'below-precision',
    ],
  ])('%s is one root cause', (_, change, root, account, amount, level) => {
    const report = day(table(), table({ dotted, ...change }));
    const [{ id }] = report.breaks;
    expect(named(report.breaks)).toEqual([root, `account ${account}`, 'nav fund']);
    expect(report.breaks.map(({ causedBy }) => causedBy)).toEqual([[], [id], [id]]);
    expect(report.bridge).toEqual({
      difference: amount,
      lines: [{ break: id, amount }],
      feeAccruals: '0.00',
      unexplained: '0.00',
    });
    expect(report.classes[0].level).toBe(level);
  });

  test('a fee payable is a root cause under its standard code, with its line in the bridge', () => {
    const report = day(table(), table({ dotted, fees: { 应付托管费: 60, 应付销售服务费: 45 } }));
    expect(named(rootsOf(report))).toEqual(['account 2208']);
    expect(report.bridge).toMatchObject({ difference: '5.00', lines: [{ amount: '5.00' }], unexplained: '0.00' });
  });

  test('a cost alone is a break with no effect', () => {
    const report = day(table(), table({ dotted, shares: { ...SHARES, 600000: [5000, 50001, 11] } }));
    expect(report).toMatchObject({ outcome: 'breaks-open', breaks: [{ differences: [{ field: 'cost' }] }] });
  });

  test('units are a root cause of their own', () => {
    expect(named(rootsOf(day(table(), table({ dotted, units: 150000 }))))).toEqual(['nav fund']);
  });
});

test('cash in the wrong account does not offset', () => {
  const report = day(table(), table({ banks: { 工商银行: 25100, 招商银行: 40000 } }));
  expect(named(report.breaks)).toEqual(['cash-balance 100201', 'cash-balance 100202']);
});

test('a different split between classes is a break', () => {
  const other = csv(VALUATION)
    .replace('75060', '75000')
    .replace('49940', '50000')
    .replace('1.2510', '1.2500')
    .replace('1.2485', '1.2500');
  const report = day(csv(VALUATION), other);
  expect([report.outcome, named(rootsOf(report))]).toEqual(['manager-prevailed', ['nav A']]);
  expect(report.breaks.find(({ key }) => key === 'C').causedBy).toEqual([rootsOf(report)[0].id]);
});

test.each([
  ['a table that fails its proof', table({ misstated: 5 }), 'unbalanced'],
  ['a statement that does not balance', mt940({ closing: '62F:C250328CNY1,' }), 'unbalanced'],
  ['a missing page', mt535('1/MORE'), 'page-missing'],
  [
    'a gap between statements',
    mt940() + mt940({ page: '9/1', opening: '60F:C250328CNY90,5', closing: '62F:C250331CNY50,' }),
    'statement-discontinuous',
  ],
])('%s never agrees, even with itself', (_, content, code) => {
  const report = day(content, content);
  expect(report).toMatchObject({ outcome: 'breaks-open', breaks: [{ key: 'proof' }] });
  expect(report.doubts[0].code).toBe(code);
});

test.each([
  ['dates', table(), table({ date: '2025-03-27' })],
  ['funds', table(), table({ fund: '示例二号' })],
  ['accounts', mt940(), mt940().replace('ACC-1', 'ACC-2')],
  ['currencies', mt940(), mt940().replaceAll('CNY', 'HKD')],
  ['dates', csv(TRADES), csv(TRADES).replaceAll('2025-03', '2025-06')],
  ['kinds', table(), mt940()],
])('different %s are not compared', (what, manager, custodian) => {
  const { days, unpaired } = compare(manager, custodian);
  expect([days, unpaired[0].reason]).toEqual([[], expect.stringContaining(what)]);
});

test.each([
  ['示例一号', '示例一号私募证券投资基金', true],
  ['某某资本稳健成长', '稳健成长', true],
  ['稳健成长1号', '稳健成长11号', false],
  ['稳健成长', '稳健成长二号', false],
])('%s and %s are one fund: %s', (a, b, same) => expect(sameFundName(a, b)).toBe(same));

test('a movement accounts for the closing balance', () => {
  const report = day(mt940(), mt940({ entries: '2503280328D41,5NTRFPAY1//B1', closing: '62F:C250328CNY58,50' }));
  expect(report.breaks).toMatchObject([
    { area: 'cash-movement', managerRefs: ['PAY1'] },
    { area: 'cash-balance', causedBy: [report.breaks[0].id] },
  ]);
  expect(report.bridge).toMatchObject({ difference: '1.00', lines: [{ amount: '1.00' }], unexplained: '0.00' });
});

test('a list matches a bank statement up to three trading days apart', () => {
  const list = (date) => `日期,金额\n${date},-40.50\n2025-03-28,0.01\n`;
  expect(day(list('2025-03-25'), mt940()).breaks).toHaveLength(1);
  expect(day(list('2025-03-24'), mt940()).breaks).toHaveLength(3);
});

test('fills match one trade, and a fee that differs is one break', () => {
  const fill = (quantity, fee) => [
    '2025-03-04',
    '000001',
    '平安银行',
    '买入',
    quantity,
    '11.5',
    quantity * 11.5,
    fee,
    0,
    -(quantity * 11.5 + fee),
  ];
  expect(day(csv(TRADES), csv([TRADES[0], fill(200, 1), fill(1000, 4), TRADES[2]])).outcome).toBe('agreed');
  const report = day(csv(TRADES), csv([TRADES[0], fill(1200, 6), TRADES[2]]));
  expect(report.breaks).toMatchObject([
    { key: '000001.SZ', firstSeen: '2025-03-04', differences: [{ field: 'fees' }] },
  ]);
  expect(report.bridge.lines[0].amount).toBe('1.00');
});

test('holdings are compared whole, with their pages from any file', () => {
  const pages = [mt535('2/LAST', 'CNE000001B33'), mt535('1/MORE')];
  expect(day(pages, pages.join('\n')).outcome).toBe('agreed');
  expect(named(day(pages, mt535()).breaks)).toEqual(['position CNE000001B33']);
});

test("a holding in another account is a break, except against a book's own table", () => {
  const asFunds = table({ dotted: true }).replaceAll('1102', '1105').replace('股票投资', '基金投资');
  expect(named(day(table(), asFunds).breaks)).toEqual(['account 1102', 'account 1105']);
  const report = day(table().replace(/股票(\d+)/g, '$1.SH'), asFunds);
  expect([report.outcome, report.notChecked.at(-1).area]).toEqual(['agreed', 'account']);
});

test('a class with no units is no class', () => {
  const emptied = [...VALUATION, ['基金资产净值:X001B类', '', '', 0, '', 0], ['基金单位净值：X001B类', '1.1430']];
  expect(day(csv(VALUATION), csv(emptied)).outcome).toBe('agreed');
});
