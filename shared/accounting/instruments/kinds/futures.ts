import { ACCOUNT } from '../../chart/accounts';
import { abs, decimal, multiply, ONE } from '../../decimal/decimal';
import { atPrice, type InstrumentModule, listedShareOf } from './module';

export const future: InstrumentModule = {
  code: ACCOUNT.derivatives,
  prefix: 'futures',
  direction: 'both',
  offset: true,
  monetary: true,
  requires: ['multiplier', 'maturity'],
  sources: () => ['settlement', 'technique'],
  value: atPrice,
  needsFinalPrice: () => true,
  settle(subject, quantity, payDate) {
    const amount = atPrice(subject, { quantity, cost: 0n }).marketValue;
    return [{ amount, currency: subject.currency, due: 'variation-margin', payDate, from: 'income' }];
  },
  margin(subject, quantity) {
    const { marginRate } = subject.instrument;
    if (marginRate === undefined) return undefined;
    return multiply(abs(atPrice(subject, { quantity, cost: 0n }).marketValue), decimal(marginRate));
  },
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: listedShareOf,
  bilateral: false,
  notionalAtStrike: false,
  dealtAtStrike: false,
  pledgeable: false,
  paidForDirectly: false,
  maySettleYearsLater: false,
};
