import * as XLSX from '@e965/xlsx';
import iconv from 'iconv-lite';
import { TUE, termsWith } from '../../../test/core/small-fund';
import { money } from '../../accounting/decimal/decimal';
import { readRegister } from './read-register';

const TWO_CLASSES = { classes: [{ id: 'A' }, { id: 'C' }] };

const read = (content, options = {}, terms: object = TWO_CLASSES) =>
  readRegister(Buffer.from(content), { terms: termsWith(terms), from: TUE, until: TUE, options });
const holdings = (...given) =>
  read(...given).owners.map(({ name, byClass }) => [name, ...byClass.map(money)].join(' '));

function workbook(sheets) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx' });
}

test("a registrar's file in GBK, with a title, subtotals and a footer, gives one holder for each identity", () => {
  const file = [
    '基金份额持有人名册',
    '基金账号,持有人名称,证件号码,份额类别,持有份额（份）',
    '001,王小计,11010119800101001x,A类,"1,000.50"',
    '002,乙公司,91310000MA1,A类,1200.00',
    'A类小计,,,,2200.50',
    '003,王小计,11010119800101001X,C类,300.00',
    '002,乙公司,,C类,50.00',
    '004,已清仓,44010119900101002X,C类,0.00',
    '合计,,,,2550.50',
    '制表：登记中心',
  ].join('\r\n');
  const { owners } = read(iconv.encode(file, 'gbk'));
  expect(owners.map(({ name, accounts, units }) => [name, accounts, money(units)])).toEqual([
    ['王小计', ['001', '003'], '1300.50'],
    ['乙公司', ['002'], '1250.00'],
  ]);
  expect(() => read(file.replace('2550.50', '2650.50'))).toThrow('row 9: the total is 2650.50, but the rows above');
});

test('a class may be a sheet, a fund code or a JSON field', () => {
  const head = ['Holder', 'Units'];
  const expected = ['Y 0.00 7.00', 'X 5.00 1.00'];
  const sheets = { 'Class A': [head, ['X', 5]], C: [head, ['X', 1], ['Y', 7]] };
  expect(holdings(workbook(sheets))).toEqual(expected);
  const coded = '名称,基金代码,份额\nX,000001,5\nX,000002,1\nY,000002,7\n';
  expect(holdings(coded, { classes: '000001:A,000002:C' })).toEqual(expected);
  expect(() => read(coded)).toThrow('row 2: "000001" is not a class of the terms (A, C); say which');
  const lines = ['X A 5', 'X C 1', 'Y C 7'].map((line) => line.split(' '));
  const holders = lines.map(([name, id, units]) => ({ name, class: id, units, account: null, idNumber: '' }));
  expect(holdings(JSON.stringify({ fund: 'F1', date: TUE, holders }))).toEqual(expected);
});

test('namesakes and masked numbers stay apart, and holders known only by name are counted', () => {
  const { owners, notes } = read('name,id number,account,units\nX,1***2,01,1\nY,1***2,02,2\nX,-,03,3\nZ,,,4\n', {}, {});
  expect(owners.map(({ name }) => name)).toEqual(['Z', 'X', 'Y', 'X']);
  expect(notes).toEqual([expect.stringMatching(/by name alone: 1$/)]);
});

test('headers that are not known can be named', () => {
  const file = 'Who;Qty\nX;1.234,50\n';
  expect(() => read(file, {}, {})).toThrow('name the headers with nameColumn and unitsColumn');
  expect(holdings(file, { nameColumn: 'Who', unitsColumn: 'Qty' }, {})).toEqual(['X 1234.50']);
});

test.each([
  ['name,units\nX,1\n', 'row 2: it names no class'],
  ['name,class,units\nX,A,\n', 'cell C2: the units are missing'],
  ['name,class,units\nX,A,-1\n', 'row 2: its units are below zero'],
  ['name,class,units\n,A,1\n', 'cell A2: the name must have'],
  ['name,class,units\nX,A,1,000.00\n', 'row 2: it has more cells than the header'],
  ['name,class,units,record date\nX,A,1,20250303\n', 'row 2: this is the register of 2025-03-03'],
  ['{"holders":[{"name":"X","class":"A","units":1}]}', 'holders[0].units is a JSON number'],
  ['{"fund":"F2","holders":[]}', 'fund: this is the register of "F2"'],
  ['{"holders":[', 'not one JSON document'],
])('%j is refused', (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test('an identity number must be there if the terms say so, and whole', () => {
  const strict = { register: { idNumbers: true } };
  expect(() => read('name,units\nX,1\n', {}, strict)).toThrow('row 2: it has no identity number');
  const rows = [
    ['名称', '证件号码', '份额'],
    ['X', 1.1010119800101e17, 1],
  ];
  expect(() => read(workbook({ S: rows }), {}, strict)).toThrow('cell B2: a spreadsheet has cut this number');
});
