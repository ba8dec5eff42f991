import { FundIndex } from './fund-index';
import { groupTables } from './group-tables';

const index = new FundIndex();
for (const [fund, ...versions] of [
  ['F1', { name: '青岚旧名一号' }, { name: '青岚稳进一号私募证券投资基金', otherNames: ['TG01', 'B880001'] }],
  ['F2', { name: '远山成长', cashAccounts: [{ account: '6222 0001' }, { account: 'bank' }] }],
  ['F3', { name: '望海添利集合资产管理计划', cashAccounts: [{ account: 'bank' }] }],
  ['F4', { name: '望海添利私募基金' }],
])
  index.add(
    fund,
    versions.map((terms) => ({ fund, ...terms })),
  );

const outcome = (subject) => {
  const { fund, cause } = index.find({ kind: 'valuation', ...subject });
  return fund ?? cause.code;
};

test.each([
  [{ fundName: '青岚稳进一号' }, 'F1'],
  [{ fundName: '青岚旧名一号' }, 'F1'],
  [{ fundCode: 'ｔｇ01', fundName: '托管行简称' }, 'F1'],
  [{ fundCode: '007', fundName: '远山 成长 私募基金' }, 'F2'],
  [{ fundName: '望海添利私募基金' }, 'F4'],
  [{ fundName: '望海添利', fundCode: 'F3' }, 'F3'],
  [{ fundName: '望海添利' }, 'fund-ambiguous'],
  [{ fundName: '远山成长', fundCode: 'F1' }, 'fund-conflict'],
  [{ fundName: '青岚稳进十一号' }, 'fund-unknown'],
  [{}, 'fund-unnamed'],
  [{ kind: 'cash', account: 'BANKCNBJ/62220001' }, 'F2'],
  [{ kind: 'holdings', account: 'B880001' }, 'F1'],
  [{ kind: 'cash', account: 'bank' }, 'fund-ambiguous'],
  [{ kind: 'cash', account: '0001' }, 'account-unknown'],
  [{ kind: 'trades' }, 'fund-unnamed'],
])('%j gives %s', (subject, expected) => expect(outcome(subject)).toBe(expected));

test("a name with or without a manager's in front is only suggested", () => {
  const causeFor = (fundName) => index.find({ kind: 'valuation', fundName }).cause;
  expect(causeFor('别家远山成长')).toMatchObject({ code: 'fund-unknown', similar: ['F2'] });
  expect(causeFor('稳进一号')).toMatchObject({ code: 'fund-unknown', similar: ['F1'] });
});

test('unknown tables are one fund by name or by code, unless one side gives the code to two', () => {
  const tables = [
    ['manager', '甲一号', 'A1'],
    ['custodian', '甲一号私募基金', 'T9'],
    ['manager', '乙二号', 'B2'],
    ['custodian', '乙的简称', 'B2'],
    ['manager', '丙三号', '001'],
    ['manager', '丁四号', '001'],
  ].map(([side, fundName, fundCode], id) => ({ id, side, fundName, fundCode }));
  expect(groupTables(tables).map(({ tables, codes }) => [tables.map(({ id }) => id), [...codes]])).toEqual([
    [
      [0, 1],
      ['a1', 't9'],
    ],
    [[2, 3], ['b2']],
    [[4], []],
    [[5], []],
  ]);
});
