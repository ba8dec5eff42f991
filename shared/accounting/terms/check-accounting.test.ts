import { rulesFor } from '../../../test/core/run-books';
import { termsWith, WED } from '../../../test/core/small-fund';

const second = (entry) => ({ classes: [{ id: 'A' }, { id: 'U', ...entry }] });
const CONVERTED = { currency: 'USD', convertedFrom: 'A' };
const account = (entry) => ({ cashAccounts: [{ account: 'bank', code: '1002', ...entry }] });

test.each([
  [second({ ...CONVERTED, convertedFrom: 'Z' }), 'classes[1].convertedFrom must name a class in CNY'],
  [second({ ...CONVERTED, convertedFrom: 'U' }), 'classes[1].convertedFrom must name a class in CNY'],
  [second({ convertedFrom: 'A' }), 'classes[1].convertedFrom is only for a class with a currency other than CNY'],
  [second({ ...CONVERTED, salesServiceFee: '0.004' }), 'classes[1].salesServiceFee must be that of class "A"'],
  [second({ ...CONVERTED, par: '0.14' }), 'classes[1].par must be that of class "A"'],
  [account({ dayCount: 'ACT/365' }), 'cashAccounts[0].dayCount is set, but there is no interestRate'],
  [{ registrar: { redemptionDays: 0 } }, 'registrar.redemptionDays is less than confirmationLagDays, 1'],
  [{ valuation: { directRates: ['USD', 'CNY'] } }, "valuation.directRates lists the fund's own currency"],
  [
    { ...account({ currency: 'SGD' }), valuation: { directRates: ['HKD'] } },
    'lacks USD, through which SGD would be crossed',
  ],
  [{ valuation: { extraDays: ['weekend'] } }, 'valuation.extraDays[0] must be'],
  [{ valuation: { suspendAt: '50' } }, 'valuation.suspendAt must be'],
  [{ withholding: [{ income: 'dividend', rate: '0.1', country: 'HK' }] }, 'withholding[0].country'],
])('refuses the terms %j', (settings, reason) => {
  expect(() => rulesFor(termsWith(settings))).toThrow(reason);
});

test.each([
  [second({}), second({ currency: 'USD' }), 'classes[1].currency changes'],
  [second({ currency: 'USD' }), second(CONVERTED), 'classes[1].convertedFrom changes'],
  [second({}), second({ par: '100' }), 'classes[1].par changes'],
  [account({ interestRate: '0.0035' }), {}, 'loses the interestRate of "bank"'],
])('refuses a change from %j to %j', (before, after, reason) => {
  expect(() => rulesFor([termsWith(before), termsWith({ ...after, effectiveFrom: WED })])).toThrow(reason);
});

test('a default that is later spelt out is no change', () => {
  const versions = [
    termsWith(second({})),
    termsWith({ ...second({ par: '1.00', currency: 'CNY' }), effectiveFrom: WED }),
  ];
  expect(rulesFor(versions).terms.versions).toHaveLength(2);
});
