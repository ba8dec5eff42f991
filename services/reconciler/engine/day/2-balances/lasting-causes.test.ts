import { announced, bond, bought, defined, future, sold } from '../../../../../test/core/instrument-events';
import { bridgeOf, causesOf, FRI, priced, reconcile, THU, WED } from '../../../../../test/core/small-fund';

async function lastDayOf(shared, manager, custodian) {
  const { reports, last } = await reconcile([...shared, ...manager], [...shared, ...custodian], { until: FRI });
  expect(reports.map(({ bridge }) => bridge.unexplained)).toEqual(reports.map(() => '0.00'));
  const causes = causesOf(last);
  return { causes, roots: Object.keys(causes).filter((name) => causes[name].length === 0), ...bridgeOf(last) };
}

test("an allotment's wrong price stays the cause of the cost once the lock-up ends", async () => {
  const locked = defined('LOCKED', 'share', { pricedAs: 'AAA', lockedUntil: WED });
  const { roots, causes, lines } = await lastDayOf(
    [locked],
    [bought('LOCKED', 1000, '8.00')],
    [bought('LOCKED', 1000, '8.10')],
  );
  // The custodian owes 1,000 × 0.10 more for the same shares.
  expect([roots, lines]).toEqual([['buy-LOCKED / buy-LOCKED'], { 'buy-LOCKED / buy-LOCKED': '100.00' }]);
  expect(causes['position AAA']).toEqual(roots);
});

test('a wrong ex-date stays the cause of the cost after the quantities have met again', async () => {
  // Wednesday's round trip is averaged over 20,000 shares at the manager, and over 10,000 at the custodian.
  const roundTrip = [bought('AAA', 5000, '5.00', { date: WED }), sold('AAA', 5000, '5.00', { date: WED })];
  const prices = [WED, THU].map((date) => priced({ AAA: '5.00' }, { date }));
  const [ours, theirs] = [WED, THU].map((date) => [announced('split', '2', { ref: 'S', date })]);
  const { roots, causes } = await lastDayOf([...roundTrip, ...prices], ours, theirs);
  expect([roots, causes['position AAA']]).toEqual([['S / S'], ['S / S']]);
});

test('wrong reference data does not excuse a figure that a trade states wrongly', async () => {
  // The manager's own 3.65% gives 1,840.00 for 184 days.
  const withInterest = async (accruedInterest) => {
    const ours = [bond(), bought('BOND', 1000, '100', { accruedInterest })];
    return (await lastDayOf([], ours, [bond({ interestRate: '0.073' }), bought('BOND', 1000, '100')])).roots;
  };
  expect(await withInterest('1840.00')).toEqual(['instrument BOND']);
  expect(await withInterest('1845.00')).toEqual(['instrument BOND', 'buy-BOND / buy-BOND']);

  // The manager's own multiplier gives 2 × 300 × 4,000.
  const withAmount = async (amount) => {
    const ours = [future(), bought('IF', 2, '4000', { amount })];
    return (await lastDayOf([priced({ IF: '4000' })], ours, [future({ multiplier: '200' }), bought('IF', 2, '4000')]))
      .roots;
  };
  expect(await withAmount('2400000.00')).toEqual(['instrument IF']);
  expect(await withAmount('2400100.00')).toEqual(['instrument IF', 'buy-IF / buy-IF']);
});
