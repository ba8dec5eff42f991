import { stringify } from 'yaml';
import { PRESET_LIMITS } from '../../../contracts/presets/limits';
import { termsWith } from '../../../test/core/small-fund';
import { parseTerms } from './parse-terms';

const parse = (more) => parseTerms(Buffer.from(JSON.stringify(termsWith(more))));
const cap = { shape: 'ratio', id: 'cap', sum: [{ holdings: { kinds: ['share'] } }], of: 'net-assets', max: '0.1' };

test.each(Object.entries(PRESET_LIMITS))("%s's limits read back the same from YAML", (_, limits) => {
  const terms = termsWith(limits);
  expect(parseTerms(Buffer.from(stringify(terms, { aliasDuplicateObjects: false })))).toEqual([terms]);
});

test.each([
  ['text', 'limits[1] must be an object with a `shape`'],
  [{ ...cap, shape: 'formula' }, 'limits[1].shape must be one of ratio, issue'],
  [{ ...cap, id: 'first' }, 'limits[1].id repeats "first"'],
  [{ ...cap, maximum: '0.1' }, 'limits[1].maximum is not a known field'],
  [{ ...cap, max: 0.1 }, 'limits[1].max is a JSON number'],
  [{ ...cap, max: '10%' }, 'limits[1].max must be a decimal string'],
  [{ ...cap, max: '10' }, 'limits[1].max is 10, which is over 200%'],
  [{ ...cap, per: 'issuer', max: '2' }, 'limits[1].max is 2, which is over 100%'],
  [{ ...cap, max: undefined }, 'limits[1].max is missing'],
  [{ ...cap, min: '0.2' }, 'limits[1].min is 0.2, which is above max'],
  [{ ...cap, of: undefined }, 'limits[1].of is missing'],
  [{ ...cap, against: cap.sum }, 'limits[1].against cannot go with of'],
  [{ ...cap, per: 'issuer', min: '0.01' }, 'limits[1].min cannot go with per'],
  [{ ...cap, per: 'issuer', sum: [{ cash: ['1002'] }] }, 'limits[1].sum[0] must be holdings'],
  [{ ...cap, sum: [{}] }, 'limits[1].sum[0] must have exactly one of'],
  [{ ...cap, sum: [{ holdings: { kinds: ['stock'] } }] }, 'limits[1].sum[0].holdings.kinds[0] must be one of share'],
  [{ ...cap, sum: [{ holdings: { except: [{}] } }] }, 'limits[1].sum[0].holdings.except[0] is empty'],
  [{ ...cap, cure: { rule: 'working-days' } }, 'limits[1].cure.within is missing'],
  [{ ...cap, cure: { rule: 'months-from-rating', within: 3 } }, 'limits[1].cure.rule can be months-from-rating only'],
  [{ ...cap, openOnly: true }, 'limits[1].openOnly needs supervision.vehicle'],
  [{ shape: 'condition', id: 'c', holdings: {}, must: {} }, 'limits[1].must is empty'],
  [{ shape: 'condition', id: 'c', holdings: {}, must: { minRating: 'good' } }, 'limits[1].must.minRating must be one'],
])('a malformed limit is refused with its path and reason: %#', (limit, message) => {
  expect(() => parse({ limits: [{ ...cap, id: 'first' }, limit] })).toThrow(message);
});

test('an open period cannot end before it starts', () => {
  const supervision = { vehicle: 'periodic-open', openPeriods: [{ from: '2025-03-10', until: '2025-03-09' }] };
  expect(() => parse({ supervision })).toThrow('supervision.openPeriods[0].until is before its from');
});
