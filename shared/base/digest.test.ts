import fc from 'fast-check';
import { orderBy } from './collections';
import { canonicalJson, firstDifference } from './digest';

test('canonical JSON is what JSON.stringify gives for objects built in the order of their keys', () => {
  const sorted = (_key, inner) =>
    inner && typeof inner === 'object' && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(orderBy(([key]) => key)))
      : inner;
  const key = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 3 }), fc.nat(120).map(String));
  const value = fc.anything({ key, values: [fc.string(), fc.integer(), fc.constantFrom(null, undefined, true)] });
  fc.assert(
    fc.property(value, (each) => expect(canonicalJson(each)).toBe(JSON.stringify(each, sorted))),
    { numRuns: 500 },
  );
});

test('the first difference is named by its place, and a key with no value is none', () => {
  expect(firstDifference({ a: [{ b: '1' }], c: undefined }, { a: [{ b: '1' }] })).toBeUndefined();
  expect(firstDifference({ a: [{ b: '1' }] }, { a: [{ b: '2' }] })).toEqual({
    path: 'a[0].b',
    one: '"1"',
    other: '"2"',
  });
  expect(firstDifference({ a: [] }, { a: [{}] })).toEqual({ path: 'a[0]', one: 'nothing', other: '{}' });
});
