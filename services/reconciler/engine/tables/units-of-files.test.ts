import { csv, mt535, read, VALUATION } from '../../../../test/statements/samples';
import { compareFiles } from './compare-files';

const compared = (manager, custodian) =>
  compareFiles({ manager: [{ name: 'm', ...read(manager) }], custodian: [{ name: 'c', ...read(custodian) }] }, true)
    .days[0];

const BOND = mt535()
  .replaceAll('UNIT', 'FAMT')
  .replace(/(:19A::HOLD\/\/).*/, '$1CNY5040,');

test.each([
  ['持仓数量\n2025-03-28,CNE0000011B7,50', 'agreed'],
  ['持仓数量\n2025-03-28,CNE0000011B7,5000', 'breaks-open'],
  ['持仓数量,市值\n2025-03-28,CNE0000011B7,5000,5040.00', 'agreed'],
  ['持有面额\n2025-03-28,CNE0000011B7,5000', 'agreed'],
])('a face amount of 5000 against %j is %s', (list, outcome) => {
  expect(compared(`日期,证券代码,${list}\n`, BOND).outcome).toBe(outcome);
});

test('two tables that are rounded alike are not agreed', () => {
  const totals = ['1002', '资产合计', '资产净值', '实收资本'].map((label) => [label, '', '', '12.51', '', '12.51']);
  const table = csv([['估值日期：2025-03-28', '单位：万元'], VALUATION[3], ...totals, ['单位净值', '1.0000']]);
  expect(compared(table, table)).toMatchObject({
    outcome: 'breaks-open',
    doubts: Array(2).fill({ code: 'amounts-rounded' }),
  });
});
