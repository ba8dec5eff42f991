import fc from 'fast-check';
import { decimal, format } from '../../../shared/accounting/decimal/decimal';
import { bySize, grouped, minus, percent, ratioOf, signed } from './figures';

test('grouping keeps every digit, also past what a float holds', () => {
  expect(grouped('-123456789012345678901.123400')).toBe('-123,456,789,012,345,678,901.123400');
  expect(['600519.SH', '999', '2025-03-28'].map(grouped)).toEqual(['600519.SH', '999', '2025-03-28']);
  expect(['1000.00', '0.00', '-0.01'].map(signed)).toEqual(['+1,000.00', '0.00', '-0.01']);
});

test("a difference is the books' own", () => {
  const figure = fc
    .tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.nat(18))
    .map(([digits, shift]) => format(digits * 10n ** BigInt(shift)));
  fc.assert(fc.property(figure, figure, (a, b) => decimal(minus(a, b)) === decimal(a) - decimal(b)));
  expect(['1.5', '-20', '0.001'].sort(bySize)).toEqual(['-20', '1.5', '0.001']);
});

test('a rate and its percentage differ only in the place of the point', () => {
  expect(['0.002500', '0.012', '1'].map(percent)).toEqual(['0.2500%', '1.2%', '100%']);
  expect(['1.2', '0.07', '15'].map(ratioOf)).toEqual(['0.012', '0.0007', '0.15']);
});
