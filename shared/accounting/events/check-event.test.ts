import {
  announced,
  bond,
  declared,
  defined,
  expensed,
  forward,
  future,
  loan,
  option,
  proposed,
  rated,
} from '../../../test/core/instrument-events';
import { confirmed, keepBook, MON, opened, priced, TUE, WED } from '../../../test/core/small-fund';
import { parseEvent } from './parse-event';

const HALF_YEARLY = { couponsPerYear: 2, interestFrom: '2024-09-01' };
const step = (from) => ({ from, rate: '0.04' });
const dividend = (more) => announced('cash-dividend', '0.5', { payDate: WED, ...more });

test.each([
  ['kind', 'must be one of', defined('X', 'swap')],
  ['dayCount', 'is missing; an instrument of kind bond needs', bond({ dayCount: undefined })],
  ['multiplier', 'is missing', future({ multiplier: undefined })],
  ['delivery', 'is missing', option({ delivery: undefined })],
  ['strike', 'is missing', defined('R', 'right', { underlying: 'AAA', maturity: WED })],
  ['interestRate', 'from 0 to below 1', bond({ interestRate: '3.65' })],
  ['couponsPerYear', 'must be', bond({ couponsPerYear: 3 })],
  ['maturity', 'must be after interestFrom', loan('deposit', { maturity: TUE })],
  ['firstCoupon', 'after interestFrom', bond({ firstCoupon: '2023-09-01' })],
  ['firstCoupon', 'within two coupon periods', bond({ ...HALF_YEARLY, firstCoupon: '2025-09-02' })],
  ['firstCoupon', 'by maturity', bond({ maturity: '2024-03-01', firstCoupon: '2024-09-01' })],
  ['firstCoupon', 'coupon periods', loan('deposit', { firstCoupon: WED })],
  ['rateSteps[0].from', 'must be a coupon date', bond({ rateSteps: [step('2025-09-02')] })],
  ['rateSteps[1].from', 'after the step before', bond({ rateSteps: [step('2026-09-01'), step('2025-09-01')] })],
  ['repayments[0].date', 'before maturity', bond({ repayments: [{ date: '2028-09-01', perUnit: '50' }] })],
  ['repayments', 'less than the face value', bond({ repayments: [{ date: '2026-09-01', perUnit: '100' }] })],
  ['pricedAs', 'names the security itself', defined('X', 'share', { pricedAs: 'X' })],
  ['underlying', 'names the security itself', option({ underlying: 'OPT' })],
  ['pricedAs', 'does not apply to a bond', bond({ pricedAs: 'X' })],
  ['interestRate', 'does not apply to a share', defined('X', 'share', { interestRate: '0.05' })],
  ['lockedUntil', 'does not apply', future({ lockedUntil: WED })],
  ['multiplier', 'does not apply to a bond', bond({ multiplier: '10' })],
  ['multiplier', 'does not apply to a repo', loan('repo', { multiplier: '1000' })],
  ['multiplier', 'does not apply', forward({ multiplier: '1000' })],
  ['underlying', 'must be the code of the currency', forward({ underlying: 'CNY' })],
  ['underlying', 'must be the code of the currency', forward({ underlying: 'dollar' })],
  ['until', 'is only for a price whose source is "agreed"', priced({ AAA: '1' }, { until: WED })],
  ['until', 'is before the date', priced({ AAA: '1' }, { source: 'agreed', until: MON })],
  ['fund', 'a price is agreed for one fund', priced({ AAA: '1' }, { source: 'agreed', fund: undefined })],
  ['rates', 'is missing, and so is perUsd', rated(undefined)],
  ['rates.USD', 'above 0', rated({ USD: '0' })],
  ['rates.usd', 'three-letter currency code', rated({ usd: '7.2' })],
  ['payDate', 'a cash dividend needs it', dividend({ payDate: undefined })],
  ['payDate', 'is before the ex-date', dividend({ payDate: MON })],
  ['into', 'must name the security of the rights', announced('rights', '0.3')],
  ['into', 'must name the security of the rights', announced('rights', '0.3', { into: 'AAA' })],
  ['into', 'does not apply to a split', announced('split', '2', { into: 'X' })],
  ['into', 'does not apply to a cash-dividend', dividend({ into: 'X' })],
  ['currency', 'is only for a cash dividend', announced('bonus', '0.3', { currency: 'CNY' })],
  ['taxRate', 'is only for a cash dividend', announced('bonus', '0.3', { taxRate: '0.1' })],
  ['via', 'for a redemption', confirmed('U1', '1.00', { kind: 'redemption', via: 'reinvestment' })],
  ['dealDate', "is after the confirmation's date", confirmed('U1', '1.00', { dealDate: WED })],
  ['fundFee', 'is only for a redemption', confirmed('U1', '1.00', { fundFee: '0.01' })],
  ['until', 'is before the first day', expensed('E1', '1.00', { until: MON })],
  ['payDate', 'is before the ex-date', declared('D1', '0.1', '1.00', { payDate: MON })],
  [
    'receivables[0].detail',
    'only positions can fill',
    opened({ receivables: [{ account: '1103', detail: 'interest', amount: '0' }] }),
  ],
])('refuses an event for its %s: %s', (field, reason, event) => {
  expect(parseEvent(JSON.stringify(event)).refusal).toMatchObject({
    code: 'event-invalid',
    field,
    reason: expect.stringContaining(reason),
  });
});

test('takes a first coupon that is two whole periods away', () => {
  expect(parseEvent(JSON.stringify(bond({ ...HALF_YEARLY, firstCoupon: '2025-09-01' }))).refusal).toBeUndefined();
});

test('refuses a distribution of a class that the terms lack', async () => {
  const { refusals } = await keepBook([
    proposed('D1', '0.1', { class: 'Z' }),
    declared('D2', '0.1', '1.00', { class: 'Z' }),
  ]);
  expect(refusals).toMatchObject([{ code: 'class-unknown' }, { code: 'class-unknown' }]);
});
