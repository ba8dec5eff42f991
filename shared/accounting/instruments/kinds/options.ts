import { ACCOUNT } from '../../chart/accounts';
import { decimal, multiply, ONE } from '../../decimal/decimal';
import { atPrice, type InstrumentModule, listedShareOf, sizeOf } from './module';

/** At maturity one that settles in cash pays its final price. Any other lapses, unless trades have exercised it. */
export const option: InstrumentModule = {
  code: ACCOUNT.derivatives,
  prefix: 'options',
  direction: 'both',
  requires: ['multiplier', 'strike', 'maturity', 'delivery'],
  sources: () => ['settlement', 'close', 'technique'],
  value: atPrice,
  needsFinalPrice: ({ delivery }) => delivery === 'cash',
  settle(subject, quantity, payDate) {
    if (subject.instrument.delivery !== 'cash') return [];
    const amount = atPrice(subject, { quantity, cost: 0n }).marketValue;
    return [{ amount, currency: subject.currency, due: 'settlement', payDate, from: 'income' }];
  },
  margin({ instrument }, quantity) {
    const { marginRate, strike = '0' } = instrument;
    if (marginRate === undefined || quantity >= 0n) return undefined;
    return multiply(multiply(sizeOf(instrument, -quantity), decimal(strike)), decimal(marginRate));
  },
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: listedShareOf,
  bilateral: false,
  notionalAtStrike: true,
  dealtAtStrike: false,
  pledgeable: false,
  paidForDirectly: false,
  maySettleYearsLater: false,
};

export const warrant: InstrumentModule = {
  ...option,
  prefix: 'warrants',
  direction: 'long',
  requires: ['maturity'],
  sources: () => ['close', 'technique'],
  expects: ({ unlisted }) => (unlisted ? 'no-price' : undefined),
};
