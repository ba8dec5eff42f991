import { ACCOUNT, foreign } from '../../chart/accounts';
import { type Decimal, decimal, multiply, ONE, round } from '../../decimal/decimal';
import { type InstrumentModule, listedShareOf, type Subject } from './module';

const gainOn = ({ instrument: { strike = '0' }, close }: Subject, quantity: Decimal): Decimal | undefined =>
  close && multiply(quantity, decimal(close.price) - decimal(strike));

/** Buys its quantity of the `underlying` currency at `strike`. Its price is the forward rate for its maturity. */
export const forward: InstrumentModule = {
  code: ACCOUNT.derivatives,
  prefix: 'forwards',
  direction: 'both',
  requires: ['underlying', 'strike', 'maturity', 'delivery'],
  refuses: ['multiplier'],
  faultIn: ({ underlying = '', currency }) =>
    /^[A-Z]{3}$/.test(underlying) && underlying !== currency
      ? undefined
      : { field: 'underlying', reason: `must be the code of the currency that is bought or sold for ${currency}` },
  faultInPrice: ({ strike = '0' }, price) =>
    2n * price > decimal(strike) ? 'which looks like a rate, where it is what is paid up front, usually 0' : undefined,
  sources: () => ['third-party', 'close', 'settlement', 'technique'],
  value: (subject, { quantity, cost }) => ({ marketValue: gainOn(subject, quantity) ?? cost, interest: 0n }),
  needsFinalPrice: ({ delivery }) => delivery === 'cash',
  settle(subject, quantity, payDate) {
    const { instrument, currency, terms } = subject;
    const owed = { due: 'settlement', payDate, from: 'income' } as const;
    if (instrument.delivery === 'cash') return [{ ...owed, currency, amount: gainOn(subject, quantity) ?? 0n }];
    return [
      { ...owed, currency: foreign(instrument.underlying, terms), amount: round(quantity) },
      { ...owed, currency, amount: -multiply(quantity, decimal(instrument.strike ?? '0')) },
    ];
  },
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: listedShareOf,
  bilateral: true,
  notionalAtStrike: true,
  dealtAtStrike: true,
  pledgeable: false,
  paidForDirectly: false,
  maySettleYearsLater: true,
};
