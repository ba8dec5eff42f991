import * as XLSX from '@e965/xlsx';
import { bond, bought, DOLLAR_ACCOUNT, defined, future, loan, rated } from '../core/instrument-events';
import { MIXED_DAYS, mixedEvents, mixedTerms } from '../core/mixed-fund';
import { cash, closed, FRI, MON, MON2, priced, THU, TUE, TUE2, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { only } from '../statements/samples';
import { withOperators } from './operators';

const rig = withOperators();
const own = (events) => events.map((event) => ({ ...event, fund: 'F1' }));
const upload = (fund, query, body) =>
  rig.admin.post(`${fund.url}/uploads?${query}`, Buffer.from(body), { 'content-type': 'application/octet-stream' });
const tableOf = async (fund, date) =>
  (await rig.admin.call('GET', `${fund.url}/days/${date}/books/manager/valuation.xlsx`)).bytes;
const summaries = async (fund, date) => (await fund.report(date)).breaks.map(({ summary }) => summary);

describe('a fund with one of everything', () => {
  let fund;
  beforeAll(async () => {
    const events = own(mixedEvents());
    fund = await rig.load(events, events, { terms: mixedTerms(), days: MIXED_DAYS });
  });

  test('its table has each kind under its own code, and proves, with a dollar class and a side pocket', async () => {
    const table = only(await tableOf(fund, TUE));
    expect(Object.fromEntries(table.positions.map((held) => [held.security, `${held.code} ${held.quantity}`]))).toEqual(
      {
        LOAN: '1002 100000',
        AAA: '1102 10000',
        LOCK: '1102 500',
        US: '1102 100',
        BOND: '1103 1100',
        REPO: '2202 -50000',
        FWD: '3102 5000',
        IF: '3102 -1',
        OPT: '3102 -2',
      },
    );
    expect([table.gaps, table.classes[1].currency]).toEqual([[], 'USD']);
    // 100 shares at 20.33 dollars, at 7.13.
    const file = await tableOf(fund, TUE2);
    expect(only(file)).toMatchObject({ gaps: [], sidePockets: '14495.29' });
    expect((await upload(fund, 'use=day&book=custodian', file)).preview.problems).toMatchObject([
      { code: 'side-pocket' },
    ]);
  });

  test("the book's routes and its workbook show what is behind each value", async () => {
    const book = `/v1/books/manager/funds/${fund.fund}/days`;
    const positions = await rig.admin.all(`${book}/${TUE}/positions`);
    expect(positions.find(({ security }) => security === 'LOCK').close).toMatchObject({
      security: 'AAA',
      source: 'close',
    });
    expect(await rig.admin.all(`${book}/${WED}/entitlements`)).toMatchObject([
      { security: 'US', amounts: [{ amount: '10.00', currency: 'USD', payDate: FRI }] },
    ]);
    expect(await rig.admin.all(`${book}/${TUE}/instruments?security=BOND`)).toMatchObject([{ issuer: 'Issuer A' }]);
    const sheets = XLSX.read(
      (await rig.admin.call('GET', `${fund.url}/days/${TUE}/books/manager/book.xlsx`)).bytes,
    ).Sheets;
    // 1,100 units for 185 days at 0.01.
    expect(XLSX.utils.sheet_to_json(sheets.Positions)[1]).toMatchObject({
      Security: 'BOND',
      Issuer: 'Issuer A',
      'Accrued interest': 2035,
      'Price source': 'third-party valuation',
    });
    expect(XLSX.utils.sheet_to_json(sheets.Rates)).toContainEqual(
      expect.objectContaining({ Currency: 'USD', Rate: 7.13 }),
    );
  });

  long('its table can stand for the other book, which goes on from it and counts no interest twice', async () => {
    await upload(fund, 'use=day&book=custodian&apply=true', await tableOf(fund, TUE));
    for (const date of [TUE, WED, THU, FRI, MON2]) expect([date, await summaries(fund, date)]).toEqual([date, []]);
    const dues = async (book) =>
      (await rig.admin.get(`/v1/books/${book}/funds/${fund.fund}/days/${WED}/valuation`)).dues;
    expect(await dues('custodian')).toEqual(await dues('manager'));
  });

  long('its table takes a fund on', async () => {
    const reference = own(mixedEvents()).filter(({ type }) => /^(instrument|rates)/.test(type));
    const terms = { ...mixedTerms(), name: fund.fund };
    const twin = await rig.load(undefined, undefined, { terms });
    await twin.send(['manager'], reference);
    await upload(twin, 'use=take-on&book=manager&apply=true', await tableOf(fund, TUE));
    const [ours, theirs] = [await tableOf(twin, TUE), await tableOf(fund, TUE)].map((file) => only(file));
    expect([ours.positions, ours.balances]).toEqual([theirs.positions, theirs.balances]);
  });
});

const dealing = () => [
  bond(),
  future(),
  loan('deposit'),
  defined('LOCK', 'share', { pricedAs: 'AAA', lockedUntil: '2025-09-01' }),
  rated({ USD: '7' }, { date: MON }),
  bought('BOND', 1000, '100', { settleDate: WED }),
  bought('IF', 1, '4000'),
  bought('LOAN', 100000, '1', { settleDate: WED }),
  cash('FX', '1000.00', { account: 'usd', purpose: 'other-income' }),
  priced({ BOND: '100', IF: '4010' }),
];

long("another keeper's table, with interest apart and no foreign amounts, is gone on from rightly", async () => {
  const terms = {
    cashAccounts: [...DOLLAR_ACCOUNT.cashAccounts, { account: 'bank', code: '1002', interestRate: '0.036' }],
  };
  const events = () => [...dealing().filter(({ security }) => security !== 'LOAN'), cash('I', '90.00', { date: WED })];
  const fund = await rig.load(events(), events(), { terms, days: [TUE, WED] });
  // The bond has accrued 1,850.00, which its buyer owes, and the bank account a day's 90.00.
  const table = `估值日期:${TUE}
科目代码,科目名称,币种,数量,成本,市价,市值,证券标识
1002.01,活期存款,CNY,,900000.00,,900000.00,
1002.02,美元存款,美元,,7000.00,,7000.00,
1102.01.01.0001,AAA,CNY,10000,80000.00,10,100000.00,AAA
1103.01.01.0002,BOND,CNY,1000,100000.00,100,100000.00,BOND
1204,应收利息,CNY,,1940.00,,1940.00,
3003,证券清算款,CNY,,-101850.00,,-101850.00,
3102.01.01.0003,IF,CNY,1,1200000.00,4010,1203000.00,IF
3102.02,冲抵初始合约价值,CNY,,-1200000.00,,-1200000.00,
资产类合计,,,,,,1111940.00,
负债类合计,,,,,,101850.00,
基金资产净值,,,,,,1010090.00,
实收资本,,,1000000.00,,,,
基金单位净值,1.0101,,,,,,
`;
  await upload(fund, 'use=day&book=custodian&apply=true', table);
  expect([await summaries(fund, TUE), await summaries(fund, WED)]).toEqual([[], []]);
});

long("a take-on keeps a table's total assets, where some of its swaps are liabilities", async () => {
  const fund = await rig.load(undefined, undefined);
  const table = `估值日期:${MON}
科目代码,科目名称,数量,成本,市价,市值
1002.01,活期存款,,900000.00,,900000.00
3102.01,收益互换甲,,130000.00,,130000.00
3102.02,收益互换乙,,-30000.00,,-30000.00
资产类合计,,,,,1030000.00
负债类合计,,,,,30000.00
基金资产净值,,,,,1000000.00
实收资本,,1000000.00,,,
基金单位净值,1.0000,,,,
`;
  await upload(fund, 'use=take-on&book=manager&apply=true', table);
  await fund.send(['manager'], [closed(TUE)]);
  for (const date of [MON, TUE]) {
    const { totalAssets } = await rig.admin.get(`/v1/books/manager/funds/${fund.fund}/days/${date}/valuation`);
    expect([date, totalAssets]).toEqual([date, '1030000.00']);
  }
});

long('evidence speaks of securities and of cash in its own currency, and not of deposits or futures', async () => {
  const events = () => [...dealing(), bought('LOCK', 500, '8', { date: WED })];
  const fund = await rig.load(events(), events(), { terms: DOLLAR_ACCOUNT, days: [TUE, WED] });
  const evidence = (text, more = '') => upload(fund, `use=evidence&apply=true${more}`, text);
  const statement = (closing) =>
    `:20:S\n:25:123\n:28C:1\n:60F:C250303USD0,00\n:61:250304C${closing}NMSCFX\n:62F:C250304USD${closing}\n`;
  await evidence(`成交日期,证券代码,买卖方向,成交数量,成交价格,成交金额\n${TUE},BOND,买入,1000,101.85,101850.00\n`);
  await evidence('证券代码,持仓数量\nAAA,10500\nBOND,1000\n', `&date=${WED}`);
  await evidence(statement('1000,00'), '&cashAccount=usd');
  expect([await summaries(fund, TUE), await summaries(fund, WED)]).toEqual([[], []]);
  expect((await fund.report(TUE)).evidence).toHaveLength(2);

  await expect(evidence(statement('1,00'), '&cashAccount=bank')).rejects.toThrow(/in USD.*bank.*kept in CNY/);
  await evidence('证券代码,持仓数量\nAAA,10000\nBOND,1000\n', `&date=${WED}`);
  expect(await summaries(fund, WED)).toEqual([expect.stringMatching(/AAA.*10500.*depository.*10000/)]);
});
