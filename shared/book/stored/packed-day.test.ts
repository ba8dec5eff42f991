import { buy, keepBook } from '../../../test/core/small-fund';
import { sha256 } from '../../base/digest';
import { unpackText } from '../../platform/store/packing';
import { readDay, serialiseDay } from './packed-day';

const backwards = (value) =>
  Array.isArray(value)
    ? value.map(backwards)
    : value && typeof value === 'object'
      ? Object.fromEntries(
          Object.entries(value)
            .reverse()
            .map(([key, inner]) => [key, backwards(inner)]),
        )
      : value;

test("a day's digest does not depend on the order of any object's keys", async () => {
  const [day] = (await keepBook([buy('T1', 100)])).days;
  expect(serialiseDay(backwards(day), '').digest).toBe(serialiseDay(day, '').digest);
  expect(serialiseDay({ ...day, method: 1 }, '').digest).not.toBe(serialiseDay(day, '').digest);
});

test('form 2 is these two texts, and the digest is their hash after that of the day before', async () => {
  const lists = { classes: [], cash: [], positions: [], closes: [], accounts: [], dues: [] };
  const state = { netAssets: '0.00', date: '2025-03-04', ...lists };
  const records = { trades: [], movements: [] };
  const day = {
    fund: 'F',
    date: state.date,
    termsDigest: 't',
    method: 2,
    state,
    records,
    flags: [],
    closingEntries: [],
  };
  const { digest, pack } = serialiseDay({ ...day, stray: 'not of the form' }, 'before');
  const packed = await pack();
  const texts = [
    '{"accounts":[],"cash":[],"classes":[],"closes":[],"date":"2025-03-04","dues":[],"netAssets":"0.00","positions":[]}',
    '{"closingEntries":[],"date":"2025-03-04","flags":[],"form":2,"fund":"F","method":2,"records":{"movements":[]},' +
      '"termsDigest":"t","trades":{"headOf":[],"heads":[]}}',
  ];
  expect([await unpackText(packed.state), await unpackText(packed.activity)]).toEqual(texts);
  expect(digest).toBe(sha256(['before', ...texts].join('\n')));
  expect(await readDay(packed)).toEqual({ form: 2, day });
});
