import { bothSides } from '../../../../contracts/primitives';
import { DISTRIBUTIONS, matchNotices } from './notices';
import { itemsOf } from './record-kind';

function breaksOf(dates) {
  const declared = (side) => ({ event: side, ref: side, date: dates[side], type: 'distribution.declared', class: 'A' });
  const items = bothSides((side) => itemsOf(DISTRIBUTIONS, [{ ...declared(side), perUnit: '0.01', amount: '10.00' }]));
  return matchNotices(DISTRIBUTIONS, items).breaks.map(({ manager, custodian }) => [manager.length, custodian.length]);
}

test('distributions within two weeks are one break, and further apart each is missing from a book', () => {
  expect(breaksOf({ manager: '2025-03-03', custodian: '2025-03-17' })).toEqual([[1, 1]]);
  expect(breaksOf({ manager: '2025-03-18', custodian: '2025-03-03' })).toEqual([
    [1, 0],
    [0, 1],
  ]);
});
