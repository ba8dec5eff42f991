import { ACCOUNT } from '../../chart/accounts';
import { decimal, multiply, ONE } from '../../decimal/decimal';
import { Interest } from '../conventions/interest';
import { faultInSchedule, interestPayments } from './bonds';
import { type InstrumentModule, listedShareOf } from './module';
import { netOfTax, taxRateOf } from './withholding';

/** Money lent or borrowed for a term. Its quantity is its principal, and it stands at par unless it is written down. */
const loan = {
  atPar: true,
  monetary: true,
  requires: ['interestRate', 'dayCount', 'interestFrom', 'maturity'],
  refuses: ['multiplier'],
  faultIn: faultInSchedule,
  faultInPrice: ({ faceValue = '1' }, price) =>
    price === decimal(faceValue) ? undefined : `where principal is dealt as a quantity at ${faceValue}`,
  sources: () => ['technique'],
  expects: () => 'no-price',
  value(subject, { quantity }, date) {
    const { instrument, close } = subject;
    const interest = new Interest(instrument, '1');
    return {
      marketValue: multiply(quantity, close ? decimal(close.price) : interest.faceOn(date)),
      interest: netOfTax(interest.accruedThrough(quantity, date), taxRateOf(subject, 'interest')),
    };
  },
  ...interestPayments('1', 'cost'),
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: listedShareOf,
  bilateral: true,
  notionalAtStrike: false,
  dealtAtStrike: false,
  pledgeable: false,
  paidForDirectly: false,
  maySettleYearsLater: false,
} satisfies Partial<InstrumentModule>;

const lent = { ...loan, direction: 'long', interestCode: ACCOUNT.interestIncome } as const;
const borrowed = { ...loan, direction: 'short', interestCode: ACCOUNT.interestExpense } as const;

export const deposit: InstrumentModule = {
  ...lent,
  code: ACCOUNT.bank,
  prefix: 'term deposits',
  paidForDirectly: true,
};
export const reverseRepo: InstrumentModule = { ...lent, code: ACCOUNT.reverseRepos };
export const repo: InstrumentModule = { ...borrowed, code: ACCOUNT.repos };
export const borrowing: InstrumentModule = { ...borrowed, code: ACCOUNT.borrowings };
