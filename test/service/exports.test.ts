import * as XLSX from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import { CHART } from '../../contracts/books/chart';
import { buy, cash, DAILY_FEE, opened, priced, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { only } from '../statements/samples';
import { at, loadSmallFund, startEmbedded } from './harness';
import { report, send } from './sending';

const FORMULA = '=1+1<b>';
const DAY = `/v1/funds/F1/days/${TUE}`;
const CODES = [...CHART.keys()].filter((code) => code < '4' && !['1002', '1021', '1031', '1102'].includes(code));
const SECURITIES = ['000001.SZ', '00005.HK', 'aaa', FORMULA];

let service;
let admin;
beforeAll(async () => {
  service = await startEmbedded();
  admin = service.admin;
  const takeOn = () =>
    opened({
      cash: ['bank', 'reserve', '工商银行'].map((account) => ({ account, balance: '300000.00' })),
      positions: SECURITIES.map((security) => ({ security, quantity: '2500', cost: '20000.00', price: '10.00' })),
      classes: [
        { class: 'A', units: '500000.00', netAssets: '600000.00' },
        { class: 'INST', units: '400000.00', netAssets: '400000.00' },
      ],
      receivables: CODES.map((account, at) => ({ account, amount: `${at + 1}.00` })),
      payables: [{ account: '2241', amount: `${(CODES.length * (CODES.length + 1)) / 2}.00` }],
    });
  const shared = () => [takeOn(), cash('I', '1.00'), priced({ '00005.HK': '10.123456' })];
  const terms = termsWith({ ...DAILY_FEE, classes: [{ id: 'A' }, { id: 'INST', salesServiceFee: '0.004' }] });
  await loadSmallFund(admin, [...shared(), buy('@ref', 100, '11.00', { security: FORMULA })], shared(), { terms });
});
afterAll(() => service.stop());

const bytes = async (url) => (await admin.call('GET', url)).bytes;

test('the workbook has figures as numbers and no formula', async () => {
  const book = XLSX.read(await bytes(`${DAY}/report.xlsx`));
  expect(book.SheetNames).toEqual(expect.arrayContaining(['Summary', 'NAV', 'Bridge', 'Breaks', 'Matches']));
  expect(book.Sheets.Breaks.C2).toMatchObject({ t: 's', v: FORMULA });
  expect(book.Sheets.Breaks.C2.f).toBeUndefined();
  expect(book.Sheets.Breaks.E2).toMatchObject({ t: 'n', v: -100 });
});

test('the printed page escapes what users wrote', async () => {
  const { body, headers } = await admin.call('GET', `${DAY}/report.html?language=zh`);
  expect(body).toMatch(/对账报告.*=1\+1&#60;b&#62;.*托管人签章/s);
  expect([body.includes('<b>'), headers['content-security-policy']]).toEqual([
    false,
    expect.stringContaining("default-src 'none'"),
  ]);
});

test('the CSV has every break that the caller may see, and disarms formulas but not amounts', async () => {
  const rows = parse(await bytes('/v1/breaks.csv'), { bom: true, columns: true });
  expect(rows).toHaveLength((await report(admin)).breaks.length);
  expect(rows.find(({ Area }) => Area === 'trade')).toMatchObject({
    Key: `'${FORMULA}`,
    "Manager's refs": "'@ref",
    'Effect on net assets': '-100.00',
  });
  const outsider = await admin.addUser('outsider', 'read-only', ['F2']);
  expect(parse(await outsider.get('/v1/breaks.csv'), { bom: true })).toHaveLength(1);
  expect((await outsider.call('GET', `${DAY}/report.xlsx`)).status).toBe(403);
});

long("a book's valuation table is read back unchanged, and agrees with the book that it came from", async () => {
  const file = await bytes(`${DAY}/books/manager/valuation.xlsx`);
  const table = only(file);
  const { classes } = await report(admin);
  expect(table).toMatchObject({
    date: TUE,
    fundCode: 'F1',
    gaps: [],
    classes: classes.map((item) => ({ class: item.class, ...item.manager })),
  });
  expect(table.positions.map(({ security }) => security).sort()).toEqual(SECURITIES.toSorted());
  await send(admin, 'use=day&book=custodian&apply=true', file);
  expect(await report(admin)).toMatchObject({ breaks: [], outcome: 'agreed' });
});

long('the file of fees names a date that was counted on provisional days', async () => {
  const own = await startEmbedded({ nowMs: at('2026-12-31', '16:00') });
  const feed = [opened({ date: '2026-12-30' })];
  await loadSmallFund(own.admin, feed, feed, { terms: termsWith(DAILY_FEE), days: ['2026-12-31'] });
  const file = await own.admin.get('/v1/funds/F1/fees.csv').finally(own.stop);
  const [line] = parse(file, { bom: true, columns: true });
  expect(line['Dates that may move']).toContain(`${line['Pay by']} (counted on provisional trading days)`);
});
