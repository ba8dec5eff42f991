import { bothSides } from '../../../../contracts/primitives';
import { rulesFor, runBooks } from '../../../../test/core/run-books';
import { checkFees } from '../../../reconciler/duties/fees/rules/check-fees';
import { addDay } from '../../../reconciler/duties/months/rules/book-month';
import { generateDemo } from '../generate';

test('a month that ends on a weekend has all its fees paid in time', async () => {
  const [fund] = generateDemo({ start: '2025-05-27', days: 10, orders: 1, holdings: 1, faults: 0 });
  const { closed } = await runBooks(fund);
  const months = bothSides(() => []);
  for (const [side, days] of Object.entries(closed)) for (const day of days) addDay(months[side], day);
  const may = checkFees(months, rulesFor(fund.terms)).filter(({ period }) => period === '2025-05');
  expect(may.map(({ status }) => status)).toEqual(['paid', 'paid', 'paid']);
});
