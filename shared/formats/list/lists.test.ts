import iconv from 'iconv-lite';
import { csv, notesOf, only, read, TRADES, workbook } from '../../../test/statements/samples';

const essence = ({ trades }) =>
  trades.map((t) => [t.date, t.security, t.side, t.quantity, t.price, t.amount, t.fees].join());
const CLEAN = ['2025-03-04,000001.SZ,buy,1200,11.5,13800.00,5.00', '2025-03-27,600000.SH,sell,300,10.25,3075.00,6.54'];
const respelt = (columns, change) =>
  TRADES.map((cells, row) => cells.map((cell, column) => (row > 0 && columns.includes(column) ? change(cell) : cell)));
const dated = (pattern) => respelt([0], (date) => date.replace(/(\d+)-(\d+)-(\d+)/, pattern));
const FIGURES = [4, 5, 6, 7, 8, 9];
const serial = (offset) => respelt([0], (date) => Date.parse(date) / 86_400_000 + offset);

test.each([
  ['clean', csv(TRADES)],
  ['GB18030', iconv.encode(csv(TRADES), 'gb18030')],
  ['UTF-16 with no mark', iconv.encode(csv(TRADES, '\t'), 'utf-16le')],
  [
    'title, blank and total rows',
    csv([['交割单'], [], TRADES[0], TRADES[1], [], TRADES[0], TRADES[2], ['合 计', '', '', '', '', '', '16875']]),
  ],
  [
    'wrapped cells',
    csv(
      respelt([0, 1, 4], (cell) => `="${cell}"`),
      '\t',
    ),
  ],
  ['cells padded with tabs', csv(respelt([0, 1, 2, 3, 4], (cell) => `${cell}\t`))],
  [
    'full width',
    csv(
      respelt([0, 1, ...FIGURES], (cell) => cell.replace(/./g, (c) => String.fromCharCode(c.charCodeAt(0) + 0xfee0))),
    ),
  ],
  [
    'thousands and brackets',
    csv(respelt(FIGURES, (cell) => cell.replace(/(\d)(\d{3})\b/, '$1,$2').replace(/-(.*)/, '($1)'))),
  ],
  [
    'decimal commas',
    csv(
      respelt(FIGURES, (cell) => cell.replace('.', ',').replace(/(\d)(\d{3})\b/, '$1.$2')),
      ';',
    ),
  ],
  ['float noise', csv(respelt([6], (cell) => String(Number(cell) + 1e-9)))],
  ['lost zeros', workbook({ a: respelt([1, ...FIGURES], Number) })],
  ['day first', csv(dated('$3/$2/$1'))],
  ['month first', csv(dated('$2/$3/$1 09:30'))],
  ['month names', csv(dated('$3-Mar-25'))],
  ['Chinese dates', csv(dated('$1年$2月$3日'))],
  ['serial dates', workbook({ notes: [['Read me']], a: serial(25569) })],
  ['1904 serial dates', workbook({ a: serial(24107) }, 'xlsx', { date1904: true })],
  [
    'bare Excel 2 records',
    workbook(
      {
        a: [
          ['Date', 'Code', 'Name', 'Side', 'Qty', 'Price', 'Amount', 'Commission', 'Tax', 'Net'],
          ...respelt([3], (side) => (side === '买入' ? 'B' : 'S')).slice(1),
        ],
      },
      'biff2',
    ),
  ],
])('trades saved as %s', (_, content) => {
  expect(essence(only(content))).toEqual(CLEAN);
});

test('a name cut in the middle of a character does not swallow the tab', () => {
  const [head, tail] = csv(TRADES, '\t').split('银行\t买入');
  const cut = Buffer.concat([iconv.encode(head, 'gbk'), Buffer.from([0xd2]), iconv.encode(`\t买入${tail}`, 'gbk')]);
  expect(essence(only(cut))).toEqual(CLEAN);
});

test('text aligned with spaces keeps its blank cells', () => {
  const statement = only(`----------------------------------------
发生日期    业务名称      证券代码    成交数量    成交价格    发生金额
20250327    银行转存                                          5000.00
20250328    证券买入      600000      100         10.000      -1005.00
`);
  expect(essence(statement)).toEqual(['2025-03-28,600000.SH,buy,100,10,1000.00,5.00']);
  expect(statement.movements).toMatchObject([{ amount: '5000.00' }]);
});

test('what is truly ambiguous names the cell and the option', () => {
  const dates = 'date,amount\n03/04/2025,5\n';
  expect(() => read(dates)).toThrow(/cell A2.*--date-order dmy for 2025-04-03 or --date-order mdy for 2025-03-04/);
  expect(only(dates, { dateOrder: 'mdy' }).movements[0].date).toBe('2025-03-04');
  const figures = 'security;quantity\n600000;1.200\n';
  expect(() => read(figures)).toThrow(/cell B2.*--decimal-mark/);
  expect(only(figures, { decimalMark: 'comma' }).positions[0].quantity).toBe('1200');
});

const BROKER = '交收日期,业务名称,买卖标志,证券代码,成交数量,成交价格,成交金额,手续费,净佣金,规费,过户费,清算金额\n';

test('rows that are no trades are movements, and overlapping fees count once', () => {
  const statement = only(`${BROKER}20250327,证券买入,买入,600000,100,10,1000,5,4.9,0.1,0.01,-1005.01
20250327,证券卖出,卖出,600000,-100,10,1000,5,4.9,0.1,0.01,995
20250327,港股通买入,买入,700,100,10,1000,5,4.9,0.1,0,-1005
20250327,质押回购拆出,卖出,204001,10,1.5,1000,0,0,0,0,-1000
20250328,利息归本,,,0,0,0,0,0,0,0,1.23
20250328,红股入账,买入,600000,30,0,0,0,0,0,0,0
`);
  expect(statement.trades.map(({ security, fees }) => [security, fees])).toEqual([
    ['600000.SH', '5.01'],
    ['600000.SH', '5.00'],
    ['00700.HK', '5.00'],
  ]);
  expect(statement.movements.map(({ amount, purpose }) => [amount, purpose])).toEqual([
    ['-1000.00', undefined],
    ['1.23', 'interest'],
  ]);
  expect(statement.others).toMatchObject([{ security: '600000.SH', quantity: '30', row: 7 }]);
});

test('figures that contradict each other are warned of', () => {
  expect(notesOf(`${BROKER}20250327,证券买入,,600000,100,10,1000,5,0,0,0,-1007\n`)).toEqual(['trade-cash-differs']);
  expect(notesOf(csv([...TRADES, ['Total', '', '', '', '', '', '1']]))).toContain('total-differs');
});

test('a statement with trades above positions gives both', () => {
  const { statements } = read(
    csv([...TRADES, [], ['股票持仓'], ['证券代码', '证券名称', '股票余额'], ['1', '平安银行', '1200']]),
  );
  expect(statements).toMatchObject([
    { kind: 'trades' },
    { kind: 'holdings', positions: [{ security: '000001.SZ', quantity: '1200' }] },
  ]);
});

test.each([
  ['two columns', '交易日期,摘要,借方发生额,贷方发生额,余额\n20250327,管理费,30,,70\n20250328,结息,,5,75\n'],
  ['a ledger', '日期,摘要,借方,贷方,余额\n20250327,管理费,,30,70\n20250328,结息,5,,75\n'],
  ['newest first', 'Date,Memo,Amount,D/C,Balance\n2025-03-28,Interest,5,C,75\n2025-03-27,Management fee,30,D,70\n'],
  [
    'balance rows',
    'Date,Memo,Amount\n,Opening balance,100\n2025-03-27,Management fee,-30\n2025-03-28,Interest,5\n,Closing balance,75\n',
  ],
])('a cash list in %s', (_, text) => {
  expect(only(`账号：6200 01,币种：人民币\n${text}`)).toMatchObject({
    kind: 'cash',
    account: '6200 01',
    currency: 'CNY',
    opening: '100.00',
    closing: '75.00',
    balanced: true,
    movements: [
      { date: '2025-03-27', amount: '-30.00', purpose: 'management-fee' },
      { amount: '5.00', purpose: 'interest' },
    ],
  });
});

test('a cash list with no balances claims none', () => {
  expect(only('date,amount\n2025-03-27,5\n')).toMatchObject({ opening: null, closing: null, balanced: null });
});

test('a mapping reads any other layout', () => {
  const text = 'Tag;Papier;Art;Stk;Kurs;Spesen\n04.03.2025;600000;K;1.200;10,5;2\n';
  const columns = { date: 'Tag', security: 'Papier', side: 'Art', quantity: 'Stk', price: 'Kurs', fees: ['Spesen'] };
  const mapping = { kind: 'trades', columns, words: { buy: ['K'] } };
  expect(() => read(text)).toThrow(/--mapping/);
  expect(essence(only(text, { mapping }))).toEqual(['2025-03-04,600000.SH,buy,1200,10.5,12600.00,2.00']);
  expect(() => read(text.replace('Kurs', 'Preis'), { mapping })).toThrow(/lacks "Kurs"/);
  expect(() => read(text.replace(';K;', ';V;'), { mapping })).toThrow(/cell C2: "V" does not say/);
});

test.each([
  ['date,amount\n2025-03-27,1,234.50\n', /row 2: the row has more cells/],
  ['date,amount\n2025-02-30,1\n', /cell A2: "2025-02-30" is not a date/],
  ['date,amount\n2025-03-27,n/a\n', /cell B2: "n\/a" is not a figure/],
  ['date,amount\n2025-03-27,1\n,2\n', /cell A3: the row has no date/],
  ['date;amount\n2025-03-27;1.5\n2025-03-28;2,5\n', /cell B3.*decimal point, as cell B2 has/],
  ['date,amount,amount\n2025-03-27,1,2\n', /two columns are headed "amount"/],
  ['日期,金额(万元)\n2025-03-27,1\n', /in multiples/],
  [csv(TRADES).slice(0, -15), /cut short: row 3 has/],
  ['date,amount,memo\n2025-03-27,1,"open\n2025-03-28,2,x\n', /quote in row 2 never closes/],
])('a list that would be misread is refused (%#)', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('one header over two accounts gives two statements', () => {
  const page = (account) => `账号：${account}\n日期,金额\n20250327,${account}\n\n`;
  expect(read(page(1) + page(1) + page(2)).statements).toMatchObject([
    { account: '1', movements: { length: 2 } },
    { account: '2', movements: [{ amount: '2.00' }] },
  ]);
});

test('marks of direction count under any header', () => {
  const { movements } = only('日期,金额,记账符号\n20250327,5,借\n20250328,6,贷\n');
  expect(movements.map(({ amount }) => amount)).toEqual(['-5.00', '6.00']);
});

test('a dividend marked as a buy is cash', () => {
  const statement = only(csv([[...TRADES[0], '备注'], TRADES[1], [...TRADES[1].with(9, '13800'), '股息入账']]));
  expect(statement).toMatchObject({ trades: { length: 1 }, movements: [{ amount: '13800.00' }] });
});

test('positions may be short, and a company may be called Total', () => {
  const { positions } = only('Name,Ticker,Side,Position\nTotal,TTE,Short,5\nTotal,,,5\n');
  expect(positions).toMatchObject([{ security: 'TTE', quantity: '-5' }]);
});

test('a column of figures that is not read is named', () => {
  const { notes } = read('date,symbol,side,qty,price,SEC 31\n2025-03-27,A,buy,1,2,0.05\n');
  expect(notes).toMatchObject([{ code: 'columns-unread', message: expect.stringContaining('SEC 31') }]);
});
