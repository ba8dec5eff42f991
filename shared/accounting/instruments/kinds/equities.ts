import { ACCOUNT } from '../../chart/accounts';
import { decimal, multiply, ONE } from '../../decimal/decimal';
import { atPrice, type InstrumentModule, listedShareOf, sizeOf } from './module';

export const share: InstrumentModule = {
  code: ACCOUNT.shares,
  direction: 'long',
  requires: [],
  sources: () => ['close', 'technique'],
  pricedOff: ({ pricedAs, mainListing }, { valuation }) =>
    pricedAs ?? (valuation?.dualListed === 'main-market' ? mainListing : undefined),
  expects: ({ unlisted, pricedAs }) => (unlisted || pricedAs ? 'no-price' : undefined),
  value: atPrice,
  allotmentStep: ONE,
  ordinaryShare: true,
  describedBy: listedShareOf,
  bilateral: false,
  notionalAtStrike: false,
  dealtAtStrike: false,
  pledgeable: true,
  paidForDirectly: false,
  maySettleYearsLater: false,
};

export const fund: InstrumentModule = {
  ...share,
  code: ACCOUNT.funds,
  sources: ({ unlisted }) => [unlisted ? 'nav' : 'close', 'technique'],
  expects: ({ unlisted }) => (unlisted ? 'old-price' : undefined),
  allotmentStep: ONE / 100n,
  ordinaryShare: false,
};

/** The right to take up a rights issue is worth what the listed share's price is over the subscription price. */
export const right: InstrumentModule = {
  code: ACCOUNT.derivatives,
  prefix: 'rights',
  direction: 'long',
  requires: ['underlying', 'strike', 'maturity'],
  sources: () => ['technique'],
  pricedOff: ({ underlying }) => underlying,
  value(subject, holding) {
    const { instrument, close } = subject;
    if (!close || close.security === instrument.security) return atPrice(subject, holding);
    const gain = decimal(close.price) - decimal(instrument.strike ?? '0');
    return { marketValue: gain > 0n ? multiply(sizeOf(instrument, holding.quantity), gain) : 0n, interest: 0n };
  },
  settle: () => [],
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: ({ underlying }) => underlying,
  bilateral: false,
  notionalAtStrike: false,
  dealtAtStrike: false,
  pledgeable: false,
  paidForDirectly: false,
  maySettleYearsLater: false,
};
