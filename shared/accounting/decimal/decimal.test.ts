import DecimalJs from 'decimal.js';
import fc from 'fast-check';
import { decimal, divide, format, fromSpreadsheet, money, mulDiv, multiply, round } from './decimal';

const Oracle = DecimalJs.clone({ precision: 200, rounding: DecimalJs.ROUND_HALF_UP });
const texts = fc
  .tuple(fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }), fc.integer({ min: 0, max: 18 }))
  .map(([digits, places]) => new Oracle(digits.toString()).div(new Oracle(10).pow(places)).toFixed());
const seeded = { seed: 20250328, numRuns: 3000 };

test('text survives a round trip', () => {
  fc.assert(
    fc.property(texts, (text) => format(decimal(text)) === text),
    seeded,
  );
});

test('a × b ÷ c agrees with decimal.js at every precision', () => {
  fc.assert(
    fc.property(texts, texts, texts, fc.integer({ min: 0, max: 18 }), (a, b, c, places) => {
      fc.pre(c !== '0');
      const expected = new Oracle(a).mul(b).div(c).toDecimalPlaces(places).toFixed();
      expect(format(mulDiv(decimal(a), decimal(b), decimal(c), places))).toBe(expected);
    }),
    seeded,
  );
});

test('halves round away from zero', () => {
  expect(money(round(decimal('1.005')))).toBe('1.01');
  expect(money(round(decimal('-1.005')))).toBe('-1.01');
  expect(money(round(decimal('-0.004')))).toBe('0.00');
  expect(format(divide(decimal('1'), decimal('-8')))).toBe('-0.13');
});

test('amounts past 2^53 stay exact', () => {
  expect(money(multiply(decimal('9007199254740993'), decimal('1.01')))).toBe('9097271247288402.93');
});

test.each(['', '1e3', '1,000', ' 1', '.5', '1.', '+1', '--1', '0x10', '0.1234567890123456789'])(
  'refuses %j',
  (text) => {
    expect(() => decimal(text)).toThrow('not a plain decimal');
  },
);

test('spreadsheet noise does not reach a figure', () => {
  expect(format(fromSpreadsheet(0.1 + 0.2))).toBe('0.3');
  expect(format(fromSpreadsheet('1.2E+3'))).toBe('1200');
});
