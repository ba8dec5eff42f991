import { decimal, money } from '../../decimal/decimal';
import { Interest } from './interest';

// 1,000,000 in face value at 4% earns 40,000.00 a year.
const HELD = decimal('10000');
const interestOf = (fields) =>
  new Interest(
    { interestRate: '0.04', couponsPerYear: 1, interestFrom: '2023-09-01', maturity: '2028-09-01', ...fields },
    '100',
  );
const HALF_YEARLY = { couponsPerYear: 2 };

test.each([
  ['ACT/ACT', '2023-08-31', '0.00', {}],
  ['ACT/ACT', '2023-09-01', '109.29', {}], // The first day counts: 40,000 ÷ 366
  ['ACT/ACT', '2024-02-29', '19890.71', {}], // 40,000 × 182 ÷ 366
  ['ACT/ACT', '2024-08-31', '40000.00', {}], // The eve of a coupon has all of it
  ['ACT/ACT', '2024-09-01', '109.59', {}], // and its own day starts the next: 40,000 ÷ 365
  ['ACT/ACT', '2028-09-01', '0.00', {}],
  ['ACT/ACT', '2025-03-10', '1086.96', HALF_YEARLY], // 20,000 × 10 ÷ 184
  ['ACT/ACT', '2024-09-10', '41095.89', { couponsPerYear: 0 }], // 40,000 × (1 + 10 ÷ 365)
  // A long first period, from 1 January: 20,000 × (59 ÷ 181 + 10 ÷ 184)
  ['ACT/ACT', '2025-03-10', '7606.29', { ...HALF_YEARLY, interestFrom: '2025-01-01', firstCoupon: '2025-09-01' }],
  ['NL/365', '2024-02-28', '19835.62', {}], // 40,000 × 181 ÷ 365
  ['NL/365', '2024-02-29', '19835.62', {}], // The leap day earns nothing
  ['NL/365', '2024-03-01', '19945.21', {}], // 40,000 × 182 ÷ 365
  ['NL/365', '2025-08-30', '20000.00', HALF_YEARLY], // 183 days would be 20,054.79, more than the coupon
  ['ACT/365', '2024-02-29', '19945.21', {}], // 40,000 × 182 ÷ 365
  ['ACT/360', '2024-02-29', '20222.22', {}], // 40,000 × 182 ÷ 360
  ['30/360', '2025-01-30', '16666.67', {}], // 40,000 × 150 ÷ 360
  ['30/360', '2025-01-31', '16666.67', {}], // The 31st earns nothing
  ['30/360', '2025-02-27', '19666.67', {}], // 40,000 × 177 ÷ 360
  ['30/360', '2025-02-28', '20000.00', {}], // February's last day makes the month up to 30
  ['30/360', '2024-10-30', '6666.67', { interestFrom: '2023-08-31', maturity: '2028-08-31' }], // 31st to 31st is 60
])('on %s, the accrual through %s is %s', (dayCount, date, accrued, more) => {
  expect(money(interestOf({ dayCount, ...more }).accruedThrough(HELD, date))).toBe(accrued);
});

test.each([
  [
    'a short month does not pull the later dates back from the 31st',
    { interestFrom: '2024-08-31', maturity: '2026-02-28' },
    { '2025-02-28': '20000.00', '2025-08-31': '20000.00', '2026-02-28': '20000.00' },
  ],
  [
    'nor from the 30th',
    { interestFrom: '2024-08-30', maturity: '2026-02-28' },
    { '2025-02-28': '20000.00', '2025-08-30': '20000.00', '2026-02-28': '20000.00' },
  ],
  [
    'a bond of 30 June pays on 30 December',
    { interestFrom: '2024-06-30', maturity: '2025-06-30' },
    { '2024-12-30': '20000.00', '2025-06-30': '20000.00' },
  ],
  [
    'unless its first coupon says that it pays at month ends',
    { interestFrom: '2024-06-30', firstCoupon: '2024-12-31', maturity: '2025-06-30' },
    { '2024-12-31': '20000.00', '2025-06-30': '20000.00' },
  ],
  [
    'a short first period pays its share', // 20,000 × 59 ÷ 181
    { interestFrom: '2025-01-01' },
    { '2025-03-01': '6519.34', '2025-09-01': '20000.00' },
  ],
  [
    'a long one pays that and a whole coupon',
    { interestFrom: '2025-01-01', firstCoupon: '2025-09-01', maturity: '2026-03-01' },
    { '2025-09-01': '26519.34', '2026-03-01': '20000.00' },
  ],
  [
    'a short last period pays its share', // 20,000 × 46 ÷ 184
    { firstCoupon: '2025-03-01', maturity: '2025-04-16' },
    { '2025-03-01': '20000.00', '2025-04-16': '5000.00' },
  ],
  ['NL/365 pays even halves', { dayCount: 'NL/365' }, { '2025-03-01': '20000.00', '2025-09-01': '20000.00' }],
  ['30/360 does too', { dayCount: '30/360' }, { '2025-03-01': '20000.00', '2025-09-01': '20000.00' }],
  ['ACT/365 pays 181 and 184 days', { dayCount: 'ACT/365' }, { '2025-03-01': '19835.62', '2025-09-01': '20164.38' }],
  ['ACT/360 does too', { dayCount: 'ACT/360' }, { '2025-03-01': '20111.11', '2025-09-01': '20444.44' }],
  [
    'a step to 5% holds for the period that it starts',
    { rateSteps: [{ from: '2025-03-01', rate: '0.05' }] },
    { '2025-03-01': '20000.00', '2025-09-01': '25000.00' },
  ],
  [
    'after 40 is repaid, 60 earns',
    { repayments: [{ date: '2025-03-01', perUnit: '40' }] },
    { '2025-03-01': '20000.00', '2025-09-01': '12000.00' },
  ],
])('coupons: %s', (_, fields, coupons) => {
  const usual = { ...HALF_YEARLY, dayCount: 'ACT/ACT', interestFrom: '2024-09-01', maturity: '2025-09-01' };
  const interest = interestOf({ ...usual, ...fields });
  const periods = [...interest.periodsEnding('2024-01-01', '2030-01-01')];
  expect(Object.fromEntries(periods.map((period) => [period.end, money(interest.coupon(HELD, period))]))).toEqual(
    coupons,
  );
});
