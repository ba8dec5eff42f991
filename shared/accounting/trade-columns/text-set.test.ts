import fc from 'fast-check';
import { byCodePoint } from '../../base/collections';
import { TextSet } from './text-set';
import { Texts } from './texts';

const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '委', 'Ｍ', '𠀀'), maxLength: 5 });

test('a set numbers its texts as they first come, and finds no other', () =>
  fc.assert(
    fc.property(fc.array(text, { maxLength: 400, size: 'max' }), text, (list, other) => {
      const set = new TextSet();
      const distinct = [...new Set(list)];
      expect(list.map((each) => set.addText(each))).toEqual(list.map((each) => distinct.indexOf(each)));
      expect(set.findText(other)).toBe(distinct.indexOf(other));
    }),
    { seed: 1 },
  ));

test('texts compare by code point, and come back from their stored form', () =>
  fc.assert(
    fc.property(text, text, (a, b) => {
      const made = new Texts();
      for (const each of [a, b]) made.push(each);
      const texts = Texts.parse(made.toString());
      expect(texts.slice(0, 2)).toEqual([a, b]);
      expect(Math.sign(texts.compare(0, made, 1))).toBe(Math.sign(byCodePoint(a, b)));
    }),
    { seed: 1, numRuns: 500 },
  ));

test('a line feed is refused, as it would shift every later text', () => {
  expect(() => new Texts().push('a\nb')).toThrow('line feed');
});
