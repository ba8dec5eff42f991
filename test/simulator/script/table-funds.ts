import { bothSides, SIDES } from '../../../contracts/primitives';
import { cancelled, cash, opened, termsWith } from '../../core/small-fund';

const balances = (date, id, type, balance) => ({
  ...opened({ id, date }),
  type,
  cash: [{ account: 'bank', balance }],
  positions: [],
  classes: [{ class: 'A', units: '1000000.00', netAssets: balance }],
});

/**
 * A fund of cash, for which one side or both send valuation tables. A table may be late, never come, differ, or be
 * corrected or cancelled, and a day without one may have a stray record.
 */
export function tableFund(random, _fund, takeOn, days) {
  const tableFed = random.pick([SIDES, SIDES, ['manager'], ['custodian']]);
  const [feeds, later] = [bothSides(() => []), bothSides(() => [])];
  for (const side of SIDES) {
    const start = random.oneIn(8) && days.length > 2 ? days[0] : takeOn;
    feeds[side].push(balances(start, 'take-on', 'fund.opened', '1000000.00'));
    for (const date of tableFed.includes(side) ? days.filter((day) => day > start) : []) {
      const id = `table-${date}`;
      const right = balances(date, id, 'day.stated', '1000000.00');
      const wrong = balances(date, id, 'day.stated', random.pick(['1000000.03', '1000300.00', '1009000.00']));
      const stray = cash(`R-${date}`, '3.00', { id: `stray-${date}`, date });
      const [first, ...rest] = random.pick([
        ...Array(5).fill([right]),
        ...Array(2).fill([undefined]),
        ...Array(3).fill([undefined, right]),
        [undefined, wrong],
        [wrong],
        [wrong, { ...right, id: `${id}a`, replaces: id }],
        [right, cancelled(id, { id: `${id}x`, date })],
        [stray, random.pick([right, cancelled(stray.id, { id: `${stray.id}x`, date })])],
      ]);
      if (first) feeds[side].push(first);
      later[side].push(...rest);
    }
  }
  const terms = termsWith({
    fees: { management: '0', custody: '0' },
    ...(random.oneIn(4) && { deadlines: { tradingDaysAfter: 1, feed: '10:00', publication: '12:00' } }),
  });
  return { terms, feeds, later, tableFed };
}
