import { daysOf, nextDay } from '../../services/cli/demo/tables/next-day';
import { tableOf } from '../../services/cli/demo/tables/table';
import { totalsOf } from '../../services/cli/demo/tables/totals';
import { money } from '../../shared/accounting/decimal/decimal';
import { readStatements } from '../../shared/formats/read';
import { moneyFund, smallFund } from './samples';
import { typicalFund } from './typical';

const read = (fund, options) => {
  const { statements, notes } = readStatements(tableOf(fund, options));
  expect(notes.filter(({ level }) => level !== 'info')).toEqual([]);
  return statements[0];
};

describe.each([
  ['plain', 'csv'],
  ['plain', 'xls'],
  ['dotted', 'csv'],
  ['dotted', 'xlsx'],
])('a table in the %s dialect, as %s', (dialect, format) => {
  test('states the small fund', () => {
    const table = read(smallFund(), { dialect, format });
    expect(table).toMatchObject({ fundName: '青岚稳进一号', fundCode: 'QL0001', date: '2025-03-27', gaps: [] });
    expect(table).toMatchObject({ netAssets: '12000000.00', unitNav: '1.2000' });
    expect(table.classes).toMatchObject([
      { class: 'A', netAssets: '7200000.00', unitNav: '1.2000' },
      { class: 'C', netAssets: '4800000.00', unitNav: '1.2000' },
    ]);
    expect(Object.fromEntries(table.positions.map((held) => [held.security, held.marketValue]))).toEqual({
      '609001.SH': '1250000.00',
      '609002.SH': '800000.00',
      '004901.SZ': '950000.00',
      '09901.HK': '460000.00',
      '09902.HK': '460000.00',
      '259901.IB': '2020000.00',
      '519901.SH': '600000.00',
      IF2506: '-1170000.00',
    });
  });

  test('keeps a money fund at cost, day after day', () => {
    for (const fund of daysOf(moneyFund(), 3))
      expect(read(fund, { dialect, format })).toMatchObject({ basis: 'cost', netAssets: '500000000.00', gaps: [] });
  });

  test('meets its totals for typical funds on later days', () => {
    for (const fund of [1, 2].flatMap((number) => daysOf(typicalFund(number, { holdings: 20 }), 2))) {
      const netAssets = money(totalsOf(fund).netAssets);
      expect(read(fund, { dialect, format })).toMatchObject({ fundCode: fund.code, netAssets, gaps: [] });
    }
  });
});

test('a Monday accrues three days of each fee and of interest', () => {
  const monday = nextDay(smallFund({ date: '2025-03-28' }), { pricesMove: false });
  expect(monday.date).toBe('2025-03-31');
  // A day's fees on 12,000,000 are 394.52 and 65.75, and class C's on 4,800,000 is 52.60.
  expect(monday.balances).toMatchObject({ managementFee: '11383.56', custodyFee: '1897.25' });
  expect(monday.classes[1].salesServiceFeePayable).toBe('1557.80');
  expect([monday.cash[1].interest, monday.bonds[0].interest]).toEqual(['9450.00', '12480.00']);
});
