import DecimalJs from 'decimal.js';
import fc from 'fast-check';
import { format } from '../decimal/decimal';
import { groupSums, hundredthsAt, pushProduct, pushRespelt } from './figure-texts';
import { Texts } from './texts';

const Exact = DecimalJs.clone({ precision: 200, rounding: DecimalJs.ROUND_HALF_UP });
const figure = fc.oneof(
  fc.stringMatching(/^\d{1,6}(\.\d{1,3})?$/),
  fc.stringMatching(/^9{12,16}(\.9\d)?$/),
  fc.stringMatching(/^\d{1,30}(\.\d{1,18})?$/),
  fc.stringMatching(/^0{0,2}\d(\.\d?0{1,3})?$/),
);
const textsOf = (list) => Texts.parse(list.map((text) => `${text}\n`).join(''));
const pushed = (push, ...rest) => {
  const to = new Texts();
  push(to, ...rest);
  return to.at(0);
};

test('figures held as bytes give what decimal.js gives', () =>
  fc.assert(
    fc.property(fc.array(figure, { minLength: 2, maxLength: 30 }), (list) => {
      const texts = textsOf(list);
      const [first, second] = list.map((text) => new Exact(text));
      const inTurn = Int32Array.from(list, (_, row) => row % 2);
      const sumOf = (group) => Exact.sum(...list.filter((_, row) => inTurn[row] === group)).toFixed();
      expect(groupSums(texts, inTurn, 2).map((sum) => format(sum))).toEqual([0, 1].map(sumOf));
      expect(pushed(pushProduct, texts, 0, 1)).toBe(first.times(second).toFixed(2));
      for (const places of [0, 2])
        expect(pushed(pushRespelt, texts, 0, places)).toBe(first.toFixed(Math.max(places, first.decimalPlaces())));
      expect(['-1', first.times(100).toFixed()]).toContain(String(hundredthsAt(texts, 0)));
    }),
    { seed: 7, numRuns: 2000 },
  ));

test('a sum stays exact past the whole numbers that a double holds', () => {
  const list = Array(1000).fill('9999999999999.99');
  expect(format(groupSums(textsOf(list), new Int32Array(list.length), 1)[0])).toBe('9999999999999990');
});
