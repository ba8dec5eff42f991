import * as XLSX from '@e965/xlsx';
import { csv, notesOf, only, read, VALUATION, workbook } from '../../../test/statements/samples';

const BARE = VALUATION.filter(([label]) => !/昨日|累计/.test(String(label)));
const shown = ({ figures }) => figures.map((each) => [each.figure, each.class, each.value].filter(Boolean).join(' '));
const published = (...rows) => shown(only(csv([...BARE, ...rows])));

test.each([
  [['累计单位净值：', '1.4000'], 'cumulativeNav 1.4000'],
  [['基金份额累计净值', '', '', '', '', '1.400'], 'cumulativeNav 1.400'],
  [['累计单位净值:1.4000'], 'cumulativeNav 1.4000'],
  [['累计单位净值:X001A示例一号A类', '1.4010'], 'cumulativeNav A 1.4010'],
  [['－－累计单位净值其中[X001C][示例一号C类]', '1.3900'], 'cumulativeNav C 1.3900'],
  [['C类基金份额累计净值', '1.3900'], 'cumulativeNav C 1.3900'],
  [['累计净值(A类)', '1.4010'], 'cumulativeNav A 1.4010'],
  [['昨日累计单位净值', '1.3000'], 'other 1.3000'],
  [['累计单位净值(按成本)', '1.3000'], 'other 1.3000'],
  [['上日基金份额净值', '1.2400'], 'previousNav 1.2400'],
  [['每万份基金净收益(元)', '0.4520'], 'incomePer10k 0.4520'],
  [['——其中每万份000777基金收益：', '-0.0150'], 'incomePer10k 000777 -0.0150'],
  [['示例货币B每万份收益', '0.5100'], 'incomePer10k B 0.5100'],
  [['每万份本年累计收益', '40.1'], 'other 40.1'],
  [['七日年化收益率', '1.650%'], 'sevenDayYield 0.01650'],
  [['7日年化收益率(%)', '1.650'], 'sevenDayYield 0.01650'],
  [['基金七日收益率：', '0.01650'], 'sevenDayYield 0.01650'],
  [['净值日增长率:X001A示例一号A类(%)', '-0.3100'], 'dailyGrowth A -0.003100'],
  [['累计净值增长率', '7.5'], 'other 7.5'],
  [['期末可供分配利润', '-1,200.50'], 'distributableProfit -1200.50'],
  [['可分配收益(万元)', '1.25'], 'distributableProfit 12500.00'],
  [['单位可分配收益', '0.093'], 'distributablePerUnit 0.093'],
  [['投资组合平均剩余期限', '45天'], 'averageMaturity 45'],
  [['虚拟业绩报酬', '12.00'], 'other 12.00'],
])('%j is %s', (row, expected) => {
  expect(published(row)).toEqual([expected]);
});

test('a class may stand under its figure, and figures side by side or in the title', () => {
  expect(
    published(['累计单位净值', '1.4000'], ['其中：A类', '1.4010'], ['年初单位净值', '1.1', '昨日单位净值', '1.2']),
  ).toEqual(['cumulativeNav 1.4000', 'cumulativeNav A 1.4010', 'yearOpeningNav 1.1', 'previousNav 1.2']);
  const titled = BARE.with(2, ['估值日期：20250328', '单位净值：1.2500  累计净值：1.9000']);
  expect(shown(only(csv(titled)))).toEqual(['cumulativeNav 1.9000']);
});

test('names may stand before codes', () => {
  const swapped = VALUATION.map(([code = '', name = '', ...rest]) => [name, code, ...rest]);
  expect(shown(only(csv(swapped)))).toEqual(['previousNav 1.2400', 'cumulativeNav 1.9000']);
});

test('sums of accounts and the footer are no figures, and a second value is not hidden', () => {
  expect(
    published(['其中股票投资:', '', '', 80000, '', 87000], ['打印日期：', '20250329'], ['制表：', '0012']),
  ).toEqual([]);
  expect(published(['累计净值', '1.4'], ['累计单位净值', '1.40'], ['份额累计净值', '1.5'])).toEqual([
    'cumulativeNav 1.4',
    'other 1.5',
  ]);
});

test('a number cell gets its trailing zeros back, and one shown as a percent is a fraction', () => {
  const book = XLSX.read(workbook({ 表: [...BARE, ['每万份收益', 0.45], ['日净值增长率(%)', 0.0031]] }));
  book.Sheets.表[`B${BARE.length + 2}`].z = '0.00%';
  const table = only(XLSX.write(book, { type: 'buffer', bookType: 'xlsx' }));
  expect(shown(table)).toEqual(['incomePer10k 0.4500', 'dailyGrowth 0.0031']);
});

const HEAD = [['估值日期：2025-03-28'], VALUATION[3]];
const totals = (assets, more = [['单位净值', '1.0000']], units = assets) => [
  ['实收资本', '', units],
  ['资产合计', '', '', assets, '', assets],
  ['负债合计', '', '', 0, '', 0],
  ['资产净值', '', '', assets, '', assets],
  ...more,
];

test.each(['-0.0200', '-0.000200', '-0.0200%'])('a deviation of %s is told by the two net assets', (written) => {
  const rows = [
    ['1002', '银行存款', '', 10000, '', 9998],
    ...totals(10000).with(3, ['资产净值', '', '', 10000, '', 9998]),
  ];
  expect(shown(only(csv([...HEAD, ...rows, ['偏离度', written]])))).toEqual(['deviation -0.000200']);
});

/** A table with one leaf, under accounts of these names. */
function leafUnder(top, names, security = '') {
  const codes = names.map((_, depth) => top + '.01'.repeat(depth));
  const rows = names.map((name, depth) => [codes[depth], name, '', 100, '', 100]);
  if (security) rows.push([`${codes.at(-1)}.${security}`, '国债红利', 1, 100, '', 100]);
  const table = only(csv([...HEAD, ...rows, ...totals(100)]));
  return table.positions[0] ?? table.balances[0];
}

test.each([
  ['2202', ['应付账款', '应付托管费'], '2207'],
  ['2202', ['应付账款', '某公司'], '2241'],
  ['2202', ['卖出回购金融资产款', '应计利息'], '2231'],
  ['2207', ['应付托管费', '应付托管费_外包服务费'], '2241'],
  ['2206', ['应付管理人报酬', '尾随佣金'], '2206'],
  ['2241', ['其他应付款', '应付销售服务费', 'C类'], '2208'],
  ['2241', ['其他应付款', '应付审计费'], '2501'],
  ['2241', ['其他应付款', '应付利息税'], '2221'],
  ['2221', ['应交税费', '管理费'], '2221'],
  ['2203', ['应付赎回款', '应付赎回费'], '2204'],
  ['2209', ['应付交易费用', '结算服务费'], '2209'],
  ['3003', ['证券清算款', '应付佣金'], '2209'],
  ['3003', ['证券清算款', '新股申购款'], '3003'],
  ['1122', ['应收账款', '应收申购款'], '1207'],
  ['1122', ['应收账款', '证券清算款'], '3003'],
  ['1122', ['应收账款', '某公司'], '1221'],
  ['1102', ['股票投资', '应收股利'], '1203'],
])('%s %j is %s in the standard chart', (top, names, code) => {
  expect(leafUnder(top, names).code).toBe(code);
});

test.each([
  [['银行存款', '定期存款', '某银行'], true],
  [['银行存款', '七天通知存款'], true],
  [['银行存款', '协定存款'], undefined],
  [['银行存款', '某定期开放债券基金托管户'], undefined],
  [['银行存款', '定期存款', '应计利息'], undefined],
])('%j is a term deposit: %s', (names, term) => {
  expect(leafUnder('1002', names).term).toBe(term);
});

test.each([
  ['1102', ['股票及存托凭证投资', '上交所'], '600001', { kind: 'share' }],
  ['1102', ['股票投资', '存托凭证'], '689001', { kind: 'depositary-receipt' }],
  ['1103', ['债券投资', '上交所可转债'], '113001', { kind: 'convertible' }],
  ['1103', ['债券投资', '银行间同业存单'], '112500001', { kind: 'bond', tags: ['money-market'] }],
  ['1101', ['交易性金融资产', '资产支持证券'], '189001', { kind: 'abs' }],
  ['1105', ['基金投资', 'ETF'], '511001', { kind: 'fund', security: '511001.SH' }],
  ['1105', ['基金投资', '开放式基金'], '161001', { security: '161001.OF' }],
  ['1105', ['基金投资', '上市开放式基金'], '161001', { security: '161001.SZ' }],
  ['1108', ['其他金融资产', '私募基金'], 'SAB123 OTC', { kind: 'fund', security: 'SAB123' }],
  ['3102', ['衍生工具', '期货'], 'TF2506', { kind: 'treasury-future' }],
  ['3102', ['衍生工具', '股指期权'], 'IO2506C4000', { kind: 'option' }],
])('%s %j %s is %j', (top, names, security, expected) => {
  expect(leafUnder(top, names, security)).toMatchObject(expected);
});

describe('a table in 万元', () => {
  const inWan = (bank, shares, net, units) => [
    ['估值日期：2025-03-28', '单位：万元'],
    VALUATION[3],
    ['1002', '银行存款', '', bank, '', bank],
    ['11020101600000', '某股份', 5000, shares, 11.01, shares],
    ...totals(net, [['单位净值', '1.2500']], units),
  ];

  test.each(['100040.81', '10.004081'])('with six decimals is read to the fen, with units of %s', (units) => {
    const file = csv(inWan('7.000101', '5.505000', '12.505101', units));
    expect(only(file)).toMatchObject({
      netAssets: '125051.01',
      units: '100040.81',
      balanced: true,
      precision: undefined,
    });
    expect(notesOf(file)).toEqual(['amounts-scaled']);
  });

  test('with two says how rough it is, and is held to its totals as far as rounding allows', () => {
    const file = csv(inWan('7.01', '5.51', '12.51', '10.00'));
    expect(only(file)).toMatchObject({
      netAssets: '125100.00',
      units: '100000.00',
      balanced: true,
      precision: '100.00',
    });
    expect(read(file).notes).toMatchObject([
      { level: 'warning', message: expect.stringContaining('only to 100 yuan') },
    ]);
    expect(only(csv(inWan('7.05', '5.51', '12.51', '10.00'))).gaps).toMatchObject([{ check: 'net-assets' }]);
  });

  test('does not guess the unit of an amount beside its label', () => {
    const rows = [...inWan('7.01', '5.51', '12.51', '10.00'), ['可分配利润', '2.5'], ['今日可用头寸', '', '', '7.01']];
    expect(shown(only(csv(rows)))).toEqual(['other 2.5', 'availableCash 70100.00']);
  });

  test('is refused if its units fit its NAV in no unit', () => {
    expect(() => read(csv(inWan('7.01', '5.51', '12.51', '1000')))).toThrow(/not in yuan.*not the unit NAV/);
  });
});
