import { instant, momentIn } from './zone';

test.each([
  ['America/Santiago', '2025-09-07', '2025-09-07T04:00:00.000Z'],
  ['Africa/Cairo', '2025-04-25', '2025-04-24T22:00:00.000Z'],
])('a midnight that %s skips is the first moment of the new day', (zone, date, expected) => {
  expect(instant(momentIn(zone, date, '00:00'))).toBe(expected);
});
