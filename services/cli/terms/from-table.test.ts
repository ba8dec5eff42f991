import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRESETS } from '../../../contracts/presets';
import { parseTerms } from '../../../shared/accounting/terms/parse-terms';
import { long } from '../../../test/jest/long';
import { scratchFolder } from '../../../test/service/harness';
import { startInbox } from '../../../test/service/inbox-rig';
import { moneyFund, smallFund } from '../../../test/tables/samples';
import { changed } from '../demo/tables/model';
import { nextDay } from '../demo/tables/next-day';
import { rowsOf } from '../demo/tables/rows';
import { fileOf, tableOf } from '../demo/tables/table';
import { termsFromTable } from './from-table';

const dir = scratchFolder();
afterAll(() => rmSync(dir, { recursive: true }));

async function draft(bytes, flags = {}) {
  const from = join(dir, 'table');
  writeFileSync(from, bytes);
  const { text, notices } = await termsFromTable({ from, fund: 'F1', ...flags });
  return { text, notices: notices.join('\n'), terms: parseTerms(Buffer.from(text))[0] };
}

test('drafts what the table shows, and says that the rates are unknown', async () => {
  const fund = changed(smallFund(), ({ cash }) => cash.push({ kind: 'current', name: '赤松银行', balance: '9.00' }));
  const { terms, text, notices } = await draft(tableOf(fund));
  expect(terms).toEqual({
    fund: 'F1',
    name: '青岚稳进一号',
    otherNames: ['QL0001'],
    currency: 'CNY',
    calendar: 'XSHG',
    navDecimals: 4,
    fees: { management: '0', custody: '0' },
    classes: [{ id: 'A' }, { id: 'C', salesServiceFee: '0' }],
    cashAccounts: [
      { account: 'bank', code: '1002' },
      { account: '赤松银行', code: '1002' },
      { account: '白鹭银行', code: '1002' },
      { account: '长汀证券', code: '1021' },
      { account: '期货备付金', code: '1021' },
      { account: '长汀期货', code: '1031' },
    ],
  });
  for (const field of ['fees.management', 'fees.custody', 'classes[1].salesServiceFee']) {
    for (const said of [text, notices]) expect(said).toContain(`${field} is unknown`);
    expect(notices).toContain(`${field} 未知`);
  }
  expect((await draft(tableOf(fund), { json: true })).terms).toEqual(terms);
});

test.each([3, 4, 6])('finds a unit NAV of %i decimals', async (navDecimals) => {
  const fund = smallFund({ navDecimals, classes: [{ id: 'A', units: '9876543.21' }] });
  expect((await draft(tableOf(fund))).terms).toMatchObject({ navDecimals, classes: [{ id: 'A' }] });
});

test("a preset gives only the rates that its agreement settles, and none of its own fund's classes", async () => {
  const table = tableOf(smallFund({ classes: [{ id: 'A', units: '9876543.21' }] }));
  const drafts = [];
  for (const { id } of PRESETS) drafts.push(await draft(table, { preset: id }));
  for (const { terms } of drafts) expect([terms.classes.length, terms.limits.length > 0]).toEqual([1, true]);
  const unsettled = drafts.filter(({ terms }) => terms.fees.management === '0');
  expect(unsettled.map(({ notices }) => notices.includes('fees.management is unknown'))).toEqual([true]);
  expect(drafts[0].notices).toContain("fees.management is 0.006 in the preset's agreement");
});

const edited = (edit) => fileOf(rowsOf(smallFund(), 'dotted').flatMap((cells) => edit(cells)));

test('finds the sales service fee of a class that has a name and no letter', async () => {
  const renamed = (text) =>
    text
      .replace(/\[L0\w+A\].*/, '[优先级]')
      .replace(/\[L0\w+C\].*/, '[劣后级]')
      .replace('_C类', '_劣后级');
  const { terms } = await draft(edited((cells) => [cells.map(renamed)]));
  expect(terms.classes.map(({ salesServiceFee }) => salesServiceFee)).toEqual([undefined, '0']);
});

test.each([
  ['250000.00', 'USD'],
  ['', undefined],
])('an account in dollars has its currency only if the table gives its own amount: "%s"', async (local, currency) => {
  const inDollars = (cells) => Object.assign([...cells], { 2: 'USD', 3: local && '8', 6: local, 10: local });
  const { terms } = await draft(edited((cells) => [cells[1] === '活期存款_云杉银行' ? inDollars(cells) : cells]));
  expect(terms.cashAccounts[0].currency).toBe(currency);
});

test("says so if a table lacks its classes' net assets", async () => {
  const { notices } = await draft(edited((cells) => (cells[0].startsWith('－－资产净值') ? [] : [cells])));
  expect(notices).toContain('no book can be kept from it');
});

test('refuses a file that is no valuation table', async () => {
  await expect(draft('日期,发生额,余额\n2025-03-27,1.00,2.00\n')).rejects.toThrow('it is no valuation table');
});

long.each([undefined, ...PRESETS.map(({ id }) => id)])(
  "both sides' tables are taken on under the draft, and so are later ones: preset %s",
  async (preset) => {
    const rig = await startInbox({ watching: false });
    try {
      for (const fund of [smallFund(), moneyFund()]) {
        const { terms } = await draft(tableOf(fund), { fund: fund.code, preset });
        await rig.admin.put(`/v1/funds/${fund.code}/terms`, terms);
        const next = changed(nextDay(fund), ({ cash }) => cash.push({ kind: 'margin', name: '新户', balance: '0.01' }));
        for (const day of [fund, next]) for (const side of ['manager', 'custodian']) await rig.table(side, day);
        expect(await rig.report(next)).toMatchObject({ outcome: 'agreed', breaks: [] });
      }
    } finally {
      await rig.stop();
    }
  },
);

long("changing a fund's other names restates nothing", async () => {
  const rig = await startInbox({ watching: false });
  try {
    const [fund, next] = [smallFund(), nextDay(smallFund())];
    const { terms } = await draft(tableOf(fund), { fund: fund.code });
    const url = `/v1/funds/${fund.code}/terms`;
    await rig.admin.put(url, terms);
    for (const day of [fund, next]) for (const side of ['manager', 'custodian']) await rig.table(side, day);
    const before = await rig.report(next);
    const { approval } = await rig.admin.put(url, { ...terms, otherNames: ['稳进1号'] });
    await (await rig.admin.addUser('keeper', 'custodian-operator')).post(`/v1/approvals/${approval.id}/approve`, {});
    expect((await rig.admin.get(url)).versions[0].otherNames).toEqual(['稳进1号']);
    expect(await rig.report(next)).toEqual(before);
  } finally {
    await rig.stop();
  }
});
