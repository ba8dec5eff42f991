import { closed, event, FRI, MON, MON2, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { mt535 } from '../statements/samples';
import { at, loadSmallFund, startEmbedded } from './harness';
import { report, SHARE, send, takeOn } from './sending';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded({ nowMs: at(MON2, '16:00') });
  admin = service.admin;
});
afterEach(() => service.stop());

/** A statement of the account `bank`, with a running balance from 900,000. */
function statement(rows) {
  let fen = 90_000_000;
  const withBalance = rows.map((row) => {
    fen += Math.round(Number(row.split(',').at(-1)) * 100);
    return `${row},${(fen / 100).toFixed(2)},bank\n`;
  });
  return `发生日期,业务名称,证券代码,成交价格,成交数量,成交金额,手续费,发生金额,资金余额,资金账号\n${withBalance.join('')}`;
}
const both = async (events, days) => {
  await loadSmallFund(admin, [takeOn(), ...events], [takeOn(), ...events], { days });
};
const upload = async (file) => (await send(admin, `use=records&book=custodian&apply=true`, file)).preview;
const balancesOn = async (date) => {
  await report(admin, date);
  const { accounts } = await admin.get(`/v1/books/custodian/funds/F1/days/${date}/trial-balance`);
  const balances = accounts.flatMap(({ code, details, debit, credit }) =>
    (details.length > 0 ? details : [{ detail: '', debit, credit }]).map((each) => [
      `${code} ${each.detail}`.trim(),
      Number(each.credit) ? `-${each.credit}` : each.debit,
    ]),
  );
  return Object.fromEntries(balances);
};
const flagsOn = async (date) =>
  (await report(admin, date)).flags
    .filter(({ code }) => code.startsWith('cash-'))
    .map(({ code, value }) => `${code} ${value}`);

long("each row is booked as what it is, and the account meets the statement's balance", async () => {
  const dividend = event('action.announced', {
    date: WED,
    security: SHARE,
    kind: 'cash-dividend',
    perShare: '0.05',
    payDate: WED,
  });
  await both([dividend], [TUE, WED, THU, FRI]);
  const rows = [
    `${TUE},证券买入,600001,10,100,1000,5,-1005`,
    `${TUE},融券回购,204001,1.825,1000,100000,1,-100001`,
    `${WED},融券购回,204001,1.825,1000,100005,0,100005`,
    `${WED},红利入账,600000,0,0,500,0,500`,
    `${WED},股息红利税补缴,600000,0,0,50,0,-50`,
    // Lent on a Thursday for one day, it earns for the weekend too, and the broker pays a fen more.
    `${THU},融券回购,131810,3.65,100,10000,0.1,-10000.1`,
    `${THU},利息归本,,0,0,0,0,12`,
    `${THU},证券转银行,,0,0,0,0,-2000`,
    `${FRI},融券购回,131810,3.65,100,10003.01,0,10003.01`,
    `${FRI},港股通组合费,,0,0,0,0,-0.3`,
  ];
  await upload(statement(rows.slice(0, 2)));
  expect((await upload(statement(rows))).effect).toMatch(/sent 5 more/);
  expect(await balancesOn(TUE)).toMatchObject({ '1002 bank': '798994.00' });
  const balances = await balancesOn(FRI);
  expect(balances).toMatchObject({ '1002 bank': '897463.61', '1221 in transit': '2000.00' });
  expect(Object.entries(balances).filter(([name]) => /^(1202|1203|1221$|2221|3003)/.test(name))).toEqual([]);
  // The dividend less its tax, 8.01 from repos and 12 of interest, less 6.40 of fees.
  expect((await report(admin, FRI)).classes[0].custodian.netAssets).toBe('1000463.61');
  for (const date of [TUE, WED, THU, FRI]) expect(await flagsOn(date)).toEqual([]);
});

test('what cannot be told, or was not owed, is flagged in the preview and in the day', async () => {
  await both([], [TUE]);
  const { notes } = await upload(statement([`${TUE},资金冻结,,0,0,0,0,-70`, `${TUE},红利入账,600000,0,0,30,0,30`]));
  expect(notes.filter(({ zh }) => zh).map(({ level, code }) => `${level} ${code}`)).toEqual([
    'warning unclassified',
    'warning cash-not-owed',
  ]);
  expect(await flagsOn(TUE)).toEqual(['cash-not-owed 30.00', 'cash-unexplained -70.00']);
});

test('a Stock Connect trade owes just its cash, and a face amount is weighed in units', async () => {
  const defined = (security, fields) => event('instrument.defined', { date: MON, security, ...fields });
  const interest = {
    interestRate: '0',
    couponsPerYear: 1,
    dayCount: 'ACT/ACT',
    interestFrom: MON,
    maturity: '2027-03-03',
  };
  const bond = {
    ref: 'B',
    security: 'CNE0000011B7',
    side: 'buy',
    quantity: '50',
    price: '100',
    fees: '0',
    settleDate: TUE,
  };
  await both(
    [
      defined('00005.HK', { kind: 'share', currency: 'HKD' }),
      defined(bond.security, { kind: 'bond', currency: 'CNY', ...interest }),
      event('rates.published', { rates: { HKD: '0.92' } }),
      event('trade.executed', bond),
      event('settlement.completed', { ref: 'B', account: 'bank', amount: '-5000.00' }),
    ],
    [TUE],
  );
  await report(admin);
  await send(
    admin,
    'use=evidence&partial=true&apply=true',
    mt535().replace('20250328', '20250304').replaceAll('UNIT', 'FAMT'),
  );
  expect(await report(admin)).toMatchObject({ outcome: 'agreed', evidence: { length: 1 } });
  const { notes } = await upload(statement([`${WED},港股通买入,00005,80,400,29536,41.17,-29577.17`]));
  expect(notes.map(({ code }) => code)).toContain('opening-differs');
  await admin.events('manager', [closed(WED)]);
  await admin.events('custodian', [closed(WED)]);
  const balances = await balancesOn(WED);
  expect([balances['1002 bank'], balances['3003']]).toEqual(['865422.83', undefined]);
});
