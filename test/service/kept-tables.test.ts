import * as XLSX from '@e965/xlsx';
import { PRESETS } from '../../contracts/presets';
import { changed, termsOf } from '../../services/cli/demo/tables/model';
import { tableOf } from '../../services/cli/demo/tables/table';
import { draftTerms } from '../../shared/accounting/terms/draft-terms';
import { closed, MON, priced, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { only } from '../statements/samples';
import { moneyFund, smallFund } from '../tables/samples';
import { at } from './harness';
import { codesOf, staffOf } from './instructed-fund';
import { withOperators } from './operators';

const rig = withOperators();
const SIDES = ['manager', 'custodian'];
let count = 0;

/** A fund that both books take on from Monday's table. */
async function takenOn(model, more = {}) {
  const fund = `T${++count}`;
  const url = `/v1/funds/${fund}`;
  await rig.service.setClock(at(WED, '09:00'));
  await rig.admin.put(`${url}/terms`, { ...termsOf(model), ...more, fund });
  const upload = (book, date, table = model, dialect?) =>
    rig.admin.post(
      `${url}/uploads?use=${date === MON ? 'take-on' : 'day'}&book=${book}&apply=true`,
      Buffer.isBuffer(table) ? table : tableOf({ ...table, date }, { dialect }),
      { 'content-type': 'application/octet-stream' },
    );
  return {
    fund,
    url,
    upload,
    uploadBoth: async (date, table?) =>
      [await upload('manager', date, table), await upload('custodian', date, table)][0],
    book: (date, part) => rig.admin.get(`/v1/books/manager/funds/${fund}/days/${date}/${part}`),
    get: (path) => rig.admin.get(url + path),
    file: async (date, name) => (await rig.admin.call('GET', `${url}/days/${date}/books/manager/${name}`)).bytes,
    async send(events, sides = SIDES) {
      for (const side of sides)
        await rig.admin.events(
          side,
          events.map((event) => ({ ...event, fund })),
        );
    },
    waiting: async () => (await rig.admin.all('/v1/books/manager/funds')).find((each) => each.fund === fund).waiting,
  };
}

const REQUIRED = { valuation: { referenceData: 'required' } };
const ratio = (id, part, bounds) => ({ id, shape: 'ratio', sum: [part], of: 'net-assets', ...bounds });
const LIMITS = [
  ratio('cash', { cash: ['1002'] }, { min: '0.2' }),
  ratio('deposits', { holdings: { kinds: ['deposit'] } }, { max: '0.2' }),
  ratio('bonds', { holdings: { kinds: ['bond'] } }, { max: '0.1' }),
  ratio('illiquid', { holdings: { tags: ['illiquid'] } }, { max: '0.15' }),
];

describe('a fund that is fed tables, under terms that require reference data', () => {
  const model = changed(smallFund(), ({ balances }) => Object.assign(balances, { surtax: '1080.00' }));
  let [fund, preview] = [];
  beforeAll(async () => {
    fund = await takenOn(model, { ...REQUIRED, limits: LIMITS, instructions: {} });
    ({ preview } = await fund.uploadBoth(MON));
    await fund.uploadBoth(TUE);
  });

  test('is told what is unknown, in the preview, the report and its reference data', async () => {
    const drafted = ({ code }) => code === 'reference-drafted';
    expect(preview.notes.filter(drafted).map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/259901\.IB.*maturity/),
    );
    for (const { zh } of preview.notes.filter(drafted)) expect(zh).toMatch(/尚缺：[^a-z]+$/);
    expect(JSON.stringify(preview.sample)).not.toContain('"table"');
    expect((await fund.get(`/days/${TUE}`)).flags.filter(drafted).map(({ subject }) => subject)).toContain('259901.IB');
    expect((await fund.book(TUE, 'instruments?security=09901.HK')).items).toMatchObject([
      { kind: 'share', name: '西岭控股', currency: 'HKD', market: 'XHKG', unknown: ['issuer'] },
    ]);
  });

  test("has the table's accounts, names, kinds, totals and figures", async () => {
    const { totalAssets, totalLiabilities, netAssets } = only(tableOf(model));
    const valuation = await fund.book(TUE, 'valuation');
    expect(valuation).toMatchObject({ totalAssets, totalLiabilities, netAssets });
    expect(valuation.cash.filter(({ code }) => code === '1002')).toMatchObject([
      { balance: '3000000.00', inTable: { name: '白鹭银行', term: true } },
      { account: 'bank', balance: '2000000.00' },
    ]);
    const { accounts } = await fund.book(TUE, 'trial-balance');
    const account = (wanted) => accounts.find(({ code }) => code === wanted);
    expect([account('1103').debit, account('1105').debit]).toEqual(['2020000.00', '600000.00']);
    expect(account('2221').details.map(({ detail, credit }) => `${detail} ${credit}`)).toEqual([
      '应交增值税 9000.00',
      '应交附加税 1080.00',
    ]);
    const official = await fund.get(`/days/${TUE}/official`);
    expect(official.classes.map(({ cumulativeNav }) => cumulativeNav)).toEqual(['1.3999', '1.3999']);
    expect(official.positions.find(({ security }) => security === '519901.SH')).toMatchObject({
      kind: 'fund',
      inTable: { name: '远山宽基ETF' },
    });
    const { profit } = await fund.get('/distributions');
    expect(profit.filter(({ book }) => book === 'manager').map(({ distributable }) => distributable)).toEqual([
      '900000.00',
      '600000.00',
    ]);
  });

  test("has the table's totals and kinds in its balance sheet", async () => {
    const { statements } = await fund.get('/periods/2025-03');
    const { lines } = statements.find(({ id }) => id === 'balance-sheet');
    const closing = Object.fromEntries(lines.map(({ id, manager }) => [id, manager[0]]));
    const { totalAssets } = only(tableOf(model));
    expect(closing).toMatchObject({ bonds: '2020000.00', funds: '600000.00', 'total-assets': totalAssets });
  });

  test('exports them', async () => {
    const table = only(await fund.file(TUE, 'valuation.xlsx'));
    expect(table.gaps).toEqual([]);
    expect(table.positions.find(({ security }) => security === '259901.IB')).toMatchObject({
      code: '1103',
      name: '25临溪城建01',
    });
    expect(table.cash.filter(({ term }) => term).map(({ balance }) => balance)).toEqual(['3000000.00']);
    expect(table.figures).toContainEqual(
      expect.objectContaining({ figure: 'cumulativeNav', class: 'A', value: '1.3999' }),
    );
    const { Sheets } = XLSX.read(await fund.file(TUE, 'book.xlsx'));
    expect(XLSX.utils.sheet_to_json(Sheets['Sub-accounts'])).toContainEqual(
      expect.objectContaining({ Name: '应交附加税' }),
    );
  });

  test('counts a term deposit as a deposit and not as cash, and passes no limit on what is unknown', async () => {
    const { results } = await fund.get(`/days/${TUE}/limits`);
    expect(Object.fromEntries(results.map(({ limit, verdict }) => [limit, verdict]))).toEqual({
      cash: 'breach',
      deposits: 'breach',
      bonds: 'breach',
      illiquid: 'not-evaluated',
    });
  });

  test('pays only from the current account', async () => {
    const staff = await staffOf(rig.admin, fund.fund);
    await staff.authorise();
    const deposit = (await fund.book(TUE, 'valuation')).cash.find(({ inTable }) => inTable.term).account;
    expect(codesOf(await staff.send('large', '4000000.00'))).toContain('cash-short');
    expect(codesOf(await staff.send('direct', '1000.00', { account: deposit }))).toContain('cash-short');
    expect(codesOf(await staff.send('small', '1500000.00'))).toBe('accepted');
  });
});

long("a money fund's published day has its table's figures", async () => {
  const fund = await takenOn(moneyFund());
  for (const date of [MON, TUE]) await fund.uploadBoth(date);
  const { classes, figures } = await fund.get(`/days/${TUE}/official`);
  expect(classes[0]).toMatchObject({ incomePer10k: '0.4012', sevenDayYield: '0.01475', deviation: expect.any(String) });
  expect(figures).toContainEqual(expect.objectContaining({ figure: 'incomePer10k', value: '0.4560' }));
});

long('books that are taken on from tables in two dialects go on from events, and agree', async () => {
  const model = changed(smallFund(), ({ cash }) => cash.push({ kind: 'current', name: '青松银行', balance: '700.00' }));
  const fund = await takenOn(model);
  await fund.upload('manager', MON);
  await fund.upload('custodian', MON, model, 'dotted');
  const paid = {
    id: 'fee',
    type: 'cash.moved',
    date: TUE,
    ref: 'fee',
    account: 'bank',
    amount: '-10200.00',
    purpose: 'management-fee',
  };
  const defined = {
    id: 'etf',
    type: 'instrument.defined',
    date: TUE,
    security: '519901.SH',
    kind: 'fund',
    currency: 'CNY',
    name: 'ETF',
  };
  await fund.send([paid, defined, priced({ '259901.IB': '102', '519901.SH': '1.6' }), closed(TUE)]);
  expect((await fund.get(`/days/${TUE}`)).breaks).toEqual([]);
  const { accounts } = await fund.book(TUE, 'trial-balance');
  const held = accounts.filter(({ code }) => code.startsWith('11')).map(({ code, debit }) => `${code} ${debit}`);
  expect(held).toEqual(['1102 3920000.00', '1103 2040000.00', '1105 640000.00']);
  expect((await fund.book(TUE, 'instruments?security=519901.SH')).items).toMatchObject([
    { name: 'ETF', origin: { event: 'etf' } },
  ]);

  await rig.service.setClock(at(WED, '16:00'));
  await fund.send([priced({ IF2506: '3910' }, { date: WED }), closed(WED)]);
  expect((await fund.waiting()).reason).toMatch(/IF2506.*known only from a valuation table/);
});

long('a table agrees with a book of events that has one bank account and no reference data', async () => {
  const model = changed(
    smallFund({ shares: [], bonds: [], futures: [], balances: {}, fees: { management: '0', custody: '0' } }),
    (copy) => {
      copy.classes = [{ id: 'A', units: '1000000.00' }];
      copy.cash = ['300000.00', '100000.00'].map((balance, index) => ({
        kind: 'current',
        name: `云杉银行${index}`,
        balance,
      }));
    },
  );
  const fund = await takenOn(model);
  await fund.upload('manager', MON);
  const opened = {
    ...{ id: 'open', type: 'fund.opened', date: MON, cash: [{ account: 'bank', balance: '400000.00' }] },
    positions: [{ security: '519901.SH', quantity: '400000', cost: '580000.00', price: '1.50' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '1000000.00' }],
  };
  await fund.send([opened, closed(TUE)], ['custodian']);
  await fund.upload('manager', TUE);
  expect((await fund.get(`/days/${TUE}`)).breaks).toEqual([]);
  await fund.upload(
    'manager',
    TUE,
    changed(model, ({ cash }) => (cash[1].kind = 'term')),
  );
  expect((await fund.get(`/days/${TUE}`)).breaks.map(({ area }) => area)).toContain('cash-balance');
});

long('a table takes a fund on under every preset', async () => {
  const model = smallFund({ date: MON });
  for (const preset of PRESETS) {
    const fund = await takenOn(model, draftTerms(only(tableOf(model)), 'T', preset).terms);
    await fund.upload('manager', MON);
    const { netAssets, cash } = await fund.book(MON, 'valuation');
    expect([preset.id, netAssets, cash.find(({ account }) => account === 'bank').balance]).toEqual([
      preset.id,
      '12000000.00',
      '2000000.00',
    ]);
  }
});

long(
  'a foreign account opens at the rate that the table shows, and without one the upload says why the book waits',
  async () => {
    const fund = await takenOn(smallFund({ classes: [{ id: 'A', units: '1' }] }), {
      cashAccounts: [{ account: 'usd', code: '1002', currency: 'USD' }],
    });
    const table = (local) =>
      Buffer.from(`估值日期:${MON}
科目代码,科目名称,币种,数量,成本,市值,原币市值
1002.01,活期存款,CNY,,287000.00,287000.00,
1002.02,美元存款,USD,,713000.00,713000.00,${local}
资产类合计,,,,,1000000.00,
负债类合计,,,,,0.00,
基金资产净值,,,,,1000000.00,
实收资本,,,1000000.00,,,
基金单位净值,1.0000,,,,,
`);
    const { preview } = await fund.upload('custodian', MON, table(''));
    expect(preview.notes).toContainEqual(
      expect.objectContaining({ code: 'will-wait', message: expect.stringContaining('exchange rate for USD') }),
    );
    await fund.upload('manager', MON, table('100000.00'));
    expect(await fund.book(MON, 'valuation')).toMatchObject({
      netAssets: '1000000.00',
      rates: [{ currency: 'USD', rate: '7.13' }],
    });
  },
);

long('a limit on derivatives is not passed while the table has a swap', async () => {
  const limits = ['option', 'share'].map((kind) => ratio(kind, { holdings: { kinds: [kind] } }, { max: '0.5' }));
  const fund = await takenOn(smallFund({ classes: [{ id: 'A', units: '1' }] }), { limits });
  for (const date of [MON, TUE]) {
    const table = `估值日期:${date}
科目代码,科目名称,数量,成本,市值
1002.01,活期存款,,900000.00,900000.00
3102.01,收益互换甲,,100000.00,100000.00
资产类合计,,,,1000000.00
负债类合计,,,,0.00
基金资产净值,,,,1000000.00
实收资本,,1000000.00,,
基金单位净值,1.0000,,,
`;
    await fund.uploadBoth(date, Buffer.from(table));
  }
  expect((await fund.get(`/days/${TUE}/limits`)).results.map(({ verdict }) => verdict)).toEqual([
    'not-evaluated',
    'pass',
  ]);
});

long(
  "a table agrees with a book of events that has a bond's reference data, which the table's book lacks",
  async () => {
    const model = smallFund({
      shares: [],
      funds: [],
      futures: [],
      balances: {},
      fees: { management: '0', custody: '0' },
    });
    model.classes = [{ id: 'A', units: '1000000.00' }];
    model.cash = [{ kind: 'current', name: '云杉银行', balance: '900000.00' }];
    // 1,000 units accrue 10.00 a day.
    const withInterest = (interest) => ({
      ...model,
      bonds: [
        { security: '259901.IB', name: '临溪01', quantity: '1000', cost: '100000.00', price: '100.00', interest },
      ],
    });
    const fund = await takenOn(model, REQUIRED);
    const defined = {
      ...{ id: 'bond', type: 'instrument.defined', date: MON, security: '259901.IB', kind: 'bond', currency: 'CNY' },
      ...{ interestRate: '0.0365', couponsPerYear: 1, dayCount: 'ACT/365', interestFrom: MON, maturity: '2027-03-03' },
    };
    await fund.send([defined, closed(TUE)], ['custodian']);
    await fund.uploadBoth(MON, withInterest('10.00'));
    await fund.upload('manager', TUE, withInterest('20.00'));
    expect((await fund.get(`/days/${TUE}`)).breaks).toEqual([]);
    await fund.upload('manager', TUE, withInterest('25.00'));
    expect((await fund.get(`/days/${TUE}`)).breaks.map(({ key }) => key)).toEqual(['1204', 'A']);
  },
);

long("a table's equity accounts, and totals that set nothing off, are the book's", async () => {
  const fund = await takenOn(smallFund({ classes: [{ id: 'A', units: '1' }] }));
  const table = (date) => `估值日期:${date}
科目代码,科目名称,数量,成本,市值
1002.01,活期存款,,1150000.00,1150000.00
3003.01,上交所清算款,,80000.00,80000.00
3003.02,深交所清算款,,-30000.00,-30000.00
4001,实收基金,1000000.00,1000000.00,1000000.00
4011.01,损益平准金_已实现,,20000.00,20000.00
4104.01,未分配利润_已实现,,130000.00,130000.00
4104.02,未分配利润_未实现,,50000.00,50000.00
资产类合计,,,,1230000.00
负债类合计,,,,30000.00
基金资产净值,,,,1200000.00
基金单位净值,1.2000,,,
`;
  for (const date of [MON, TUE]) await fund.uploadBoth(date, Buffer.from(table(date)));
  expect(await fund.book(TUE, 'valuation')).toMatchObject({ totalAssets: '1230000.00', totalLiabilities: '30000.00' });
  const { accounts } = await fund.book(TUE, 'trial-balance');
  expect(accounts.filter(({ code }) => code > '4').map(({ code, credit }) => `${code} ${credit}`)).toEqual([
    '4001 1000000.00',
    '4011 20000.00',
    '4104 180000.00',
  ]);
  expect((await fund.get('/distributions')).profit[0].distributable).toBe('150000.00');
  expect(only(await fund.file(TUE, 'valuation.xlsx'))).toMatchObject({ gaps: [], totalAssets: '1230000.00' });
});

long('a correction is previewed across days that tables stand for', async () => {
  const fund = await takenOn(smallFund(), REQUIRED);
  for (const date of [MON, TUE]) await fund.uploadBoth(date);
  const events = [
    {
      id: 'etf',
      type: 'instrument.defined',
      fund: fund.fund,
      date: MON,
      security: '519901.SH',
      kind: 'fund',
      currency: 'CNY',
    },
  ];
  const { waits, days } = await rig.admin.post(`${fund.url}/previews`, { book: 'manager', events });
  expect([waits, days.at(-1).classes[0].manager.unitNav]).toEqual([undefined, '1.2000']);
});
