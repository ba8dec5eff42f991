import * as XLSX from '@e965/xlsx';
import iconv from 'iconv-lite';
import { mt535, mt940, notesOf, only, read } from '../../../test/statements/samples';

const lines = (...rows) => `${rows.join('\n')}\n`;
const amounts = ({ movements }) => movements.map(({ amount }) => Number(amount));
const warnings = (file) => read(file).notes.flatMap(({ level, code }) => (level === 'warning' ? code : []));

describe('a bank', () => {
  const TWO = '日期,摘要,借方金额,贷方金额';
  test.each([
    ['red ink, by the balance', [`${TWO},余额`, '2025-06-02,甲,,40,540', '2025-06-03,乙,-25,,565'], [40, 25], []],
    [
      'signed debits, by the balance',
      [`${TWO},余额`, '2025-06-02,甲,,40,540', '2025-06-03,乙,-25,,515', '2025-06-04,丙,5,,520'],
      [40, -25, 5],
      [],
    ],
    ['red ink, newest first', [`${TWO},余额`, '2025-06-03,乙,-25,,565', '2025-06-02,甲,,40,540'], [40, 25], []],
    [
      'red ink, by its words alone',
      [TWO, '2025-06-02,冲账,-25,', '2025-06-03,甲,,40'],
      [25, 40],
      ['debit-sign-unproven'],
    ],
    [
      'a refund among signed debits',
      [TWO, '2025-06-02,甲,-25,', '2025-06-03,退汇,25,'],
      [-25, 25],
      ['debit-sign-unproven'],
    ],
    ['signed debits alone', [TWO, '2025-06-02,甲,-25,', '2025-06-03,乙,-5,'], [-25, -5], []],
    ['red ink beside a mark', ['日期,借贷,金额,余额', '2025-06-02,借,25,475', '2025-06-03,借,-25,500'], [-25, 25], []],
    ['a minus beside a mark', ['日期,借贷,金额', '2025-06-02,借,-25', '2025-06-03,贷,40'], [-25, 40], []],
    ['marks given twice', ['日期,借贷标志,发生额', '2025-06-02,D-借,25', '2025-06-03,2-贷,40'], [-25, 40], []],
    ['来账 and 往账', ['日期,交易类型,交易金额', '2025-06-02,往账,25', '2025-06-03,来账,40'], [-25, 40], []],
    ['sides in brackets', ['交易日,发生额(借方),发生额(贷方)', '20250602,25,', '20250603,,40'], [-25, 40], []],
    [
      'sides named twice',
      ['记账日,借方发生额/元(支取),贷方发生额(收入)', '20250602,25,0', '20250603,0,40'],
      [-25, 40],
      [],
    ],
    ['the way in the business', ['日期,业务类型,金额', '20250602,转账支出,25', '20250603,转账收入,40'], [-25, 40], []],
    ['no way at all', ['日期,摘要,金额', '20250602,手续费,25'], [25], ['direction-unstated']],
    ['a payment that failed', [`${TWO},交易状态`, '20250602,甲,25,,成功', '20250602,甲,25,,失败'], [-25], []],
    ['dated totals', [TWO, '20250602,甲,25,', '20250602,本日合计,25,0', '20250630,本月累计,25,0'], [-25], []],
    ['收方 and 付方', ['记账日,收方金额,付方金额', '20250602,,25', '20250603,40,'], [-25, 40], []],
    [
      'a foreign amount beside the booked one',
      ['日期,交易金额,交易币种,记账金额,记账币种', '20250602,-10,USD,-72,CNY'],
      [-72],
      [],
    ],
    ['a footer of two rows', [TWO, '2025-06-02,甲,25,', '借方笔数,借方合计,贷方笔数,贷方合计', '1,25,0,0'], [-25], []],
    [
      'a footer that shows a lost row',
      [TWO, '2025-06-02,甲,25,', '借方笔数,借方合计,贷方笔数,贷方合计', '2,30,0,0'],
      [-25],
      ['total-differs'],
    ],
    ['a header and its translation', ['交易日期,金额', 'Date,Amount', '2025-06-02,-25'], [-25], []],
  ])('writes %s', (_, rows, expected, doubts) => {
    expect(amounts(only(lines(...rows)))).toEqual(expected);
    expect(warnings(lines(...rows))).toEqual(doubts);
  });

  test('names its account and currency in two languages', () => {
    const file = lines('账号 Account No.:,6200', '币种[Currency],人民币/CNY', '日期,金额,摘要', '2025-06-02,5,甲');
    expect(only(file)).toMatchObject({ account: '6200', currency: 'CNY' });
  });

  test.each([
    ['D40,50', undefined],
    ['D40,50//B1', 'B1'],
    ['D40,50NONREF//B1', 'B1'],
    ['D40,50PAY17', 'PAY17'],
    ['D40,50 17-A', '17-A'],
    ['D40,50778899', '778899'],
  ])('leaves the transaction code out of %s', (entry, ref) => {
    expect(only(mt940({ entries: `2503280328${entry}` }))).toMatchObject({ balanced: true, movements: [{ ref }] });
  });

  test('leaves out :20:', () => {
    const { statements } = read(mt940().replace(':20:REF\n', '').repeat(2));
    expect(statements).toMatchObject(Array(2).fill({ account: 'ACC-1', balanced: true, ref: undefined }));
  });
});

describe('a broker', () => {
  const HEADER = '发生日期,业务名称,证券代码,证券名称,成交价格,成交数量,成交金额,手续费,发生金额,备注';
  test.each([
    ['红利入账,510880,红利ETF,0,0,90,0,90,', 'dividend'],
    ['买入,600001,甲,0,300,90,0,90,股息入账', 'dividend'],
    ['股息红利税补缴,600001,甲,0,0,9,0,-9,', 'dividend-tax'],
    ['债券兑息,019001,某债,0,0,30,0,30,', 'coupon'],
    ['利息归本,,,0,0,0,0,1.5,', 'interest'],
    ['融资利息,,,0,0,0,0,-1.5,', undefined],
    ['银行转存,,,0,0,0,0,500,', 'transfer'],
    ['买入,,,0,0,0.2,0,-0.2,港股通组合费', 'fee'],
    ['质押回购拆出,131810,R-001,1.5,10,1000,0.01,-1000.01,', 'lending'],
    ['卖出,204007,GC007,1.5,10,1000,0.05,-1000.05,融券回购购回日:20250610', 'lending'],
    ['拆出质押购回,131810,R-001,1.5,10,1000,0,1000.04,', 'lending-back'],
    ['融资回购,204001,GC001,1.5,10,1000,0.01,999.99,', 'borrowing'],
    ['融资购回,204001,GC001,1.5,10,1000,0,-1000.04,', 'borrowing-back'],
    ['基金赎回,510880,红利ETF,0,0,90,0,90,', undefined],
    ['其他,510880,红利ETF,0,0,90,0,90,红利ETF', undefined],
  ])('row %s is %s', (row, nature) => {
    expect(only(lines(HEADER, `20250603,${row}`))).toMatchObject({ trades: [], movements: [{ nature }] });
  });

  test.each([
    ['its value in yuan', '9000,20,-9020,'],
    ['its value in HKD', '10000,20,-9020,汇率:0.9'],
  ])('prices Stock Connect in HKD, with %s', (_, figures) => {
    const file = lines(HEADER, `20250603,港股通买入,00005,乙,100,100,${figures}`);
    expect(only(file).trades).toMatchObject([
      { security: '00005.HK', amount: '9000.00', fees: '20.00', settlementRate: '0.9' },
    ]);
    expect(warnings(file)).toEqual([]);
  });

  test('has its codes shown with thousands by a spreadsheet', () => {
    expect(only(lines('证券代码,股份余额', '"600,001",50')).positions).toMatchObject([{ security: '600001.SH' }]);
  });

  test('gives its balances whatever the order of a day, and shows a lost row', () => {
    const rows = ['20250603,证券买入,600001,甲,10,10,100,1,-101,,899', '20250603,银行转存,,,0,0,0,0,500,,1000'];
    expect(only(lines(`${HEADER},资金余额`, ...rows))).toMatchObject({
      opening: '500.00',
      closing: '899.00',
      gap: undefined,
    });
    expect(only(lines(`${HEADER},资金余额`, ...rows, '20250604,利息归本,,,0,0,0,0,1,,950')).gap).toBe('50.00');
  });

  test.each(['乙方?="000002",70,深圳,', '乙方?000002,70,深圳', '乙方\ufffd000002,70,深圳,'])(
    'cuts a name: %s',
    (row) => {
      const { positions } = only(
        lines('证券名称,证券代码,股份余额,市场', '甲,600001,50,上海', row, '丙?丁,600003,9,上海'),
      );
      expect(positions.map(({ security, quantity }) => `${security} ${quantity}`)).toEqual([
        '600001.SH 50',
        '000002.SZ 70',
        '600003.SH 9',
      ]);
    },
  );

  test('of futures lists its trades again as closed positions, which do not count', () => {
    const file = lines(
      '客户号 Client ID：  8801          客户名称 Client Name：示例',
      '|成交日期|合约|买/卖|成交价|手数|成交额|手续费|平仓盈亏|成交序号|',
      '|Date|Instrument|B/S|Price|Lots|Turnover|Fee|Realized P/L|Trans.No.|',
      '|20250603|rb2510|买|3000.000|3|90000.00|9.00|300.00|7|',
      '|共   1条||||3|90000.00|9.00|300.00||',
      '|平仓日期|合约|开仓日期|买/卖|手数|开仓价|昨结算|成交价|平仓盈亏|',
      '|Close Date|Instrument|Open Date|B/S|Lots|Pos. Open Price|Prev. Sttl|Trans. Price|Realized P/L|',
      '|20250603|rb2510|20250530|买|3|3010.000|3010.000|3000.000|300.00|',
    );
    expect(only(file)).toMatchObject({
      account: '8801',
      trades: [{ security: 'RB2510', quantity: '3', multiplier: '10', fees: '9.00' }],
    });
    expect(warnings(file)).toEqual([]);
    expect(() => read(lines('成交日期,证券代码,买卖,成交价,手数,成交额', '20250603,600001,买,10,3,3000'))).toThrow();
  });
});

test('a web page needs no end tags, and is refused if it stops', () => {
  const page = '<table><tr><td><table><tr><th>日期<th>金额<tr><td>20250603<td>-5<tr><td>20250604<td><b>7</b></table>';
  expect(amounts(only(`${page}</body></html>`))).toEqual([-5, 7]);
  expect(() => read(page)).toThrow('cut short');
});

test('Excel 95 is read as GBK though it names the Western code page', () => {
  const sheet = XLSX.utils.aoa_to_sheet([
    ['AAAA', 'BBBB'],
    ['20250603', -5],
  ]);
  const bytes = XLSX.write({ SheetNames: ['S'], Sheets: { S: sheet } }, { type: 'buffer', bookType: 'biff5' });
  iconv.encode('日期', 'gbk').copy(bytes, bytes.indexOf('AAAA'));
  iconv.encode('金额', 'gbk').copy(bytes, bytes.indexOf('BBBB'));
  expect(amounts(only(bytes))).toEqual([-5]);
  expect(notesOf(bytes)).toEqual([]);
});

test('a face amount is kept as it is written, and marked', () => {
  expect(only(mt535().replaceAll('UNIT', 'FAMT')).positions).toMatchObject([{ quantity: '5000', face: true }]);
  expect(only(mt535()).positions).toMatchObject([{ face: undefined }]);
});
