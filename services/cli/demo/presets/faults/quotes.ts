import type { PricesPublished } from '../../../../../contracts/events/events';
import type { InstrumentKind } from '../../../../../contracts/events/instruments';
import { fault } from '../../faults/fault-kinds';
import type { BusinessDay } from '../../model/business-day';
import { closedOf, DEBT, FUTURES, OPTIONS, raised } from './subjects';

const PRICED: Record<string, InstrumentKind[]> = {
  close: ['share', 'depositary-receipt'],
  'bond-price': DEBT,
  'futures-price': FUTURES,
  'option-price': OPTIONS,
  'forward-price': ['fx-forward'],
  'fund-price': ['fund'],
};

/** The security whose price values a holding. */
function quotedAs(security: string, day: BusinessDay): string {
  const definition = closedOf(day).state.instruments?.find((each) => each.security === security);
  return definition?.pricedAs ?? definition?.mainListing ?? security;
}

function inPrice(name: string, fits: (kind: InstrumentKind, isOwnPrice: boolean) => boolean) {
  const corrupt = (event: PricesPublished, day: BusinessDay, held: string) => {
    const security = quotedAs(held, day);
    return [{ ...event, prices: { ...event.prices, [security]: raised(event.prices[security], 1) } }];
  };
  return fault(`wrong-${name}`, 'prices.published', 'any', corrupt, {
    keys: ({ prices }, day) =>
      closedOf(day).state.positions.flatMap(({ security, kind = 'share' }) => {
        const quoted = quotedAs(security, day);
        return quoted in prices && fits(kind, quoted === security) ? security : [];
      }),
  });
}

export const priceFaults = [
  ...Object.entries(PRICED).map(([name, kinds]) =>
    inPrice(name, (kind, isOwnPrice) => isOwnPrice && kinds.includes(kind)),
  ),
  inPrice('listed-price', (_, isOwnPrice) => !isOwnPrice),
];

export const rateFaults = Object.entries({ 'wrong-fx-rate': 'rates', 'wrong-cross-rate': 'perUsd' } as const).map(
  ([name, field]) =>
    fault(
      name,
      'rates.published',
      'any',
      (event, _, currency) => [
        { ...event, [field]: { ...event[field], [currency]: raised(event[field]?.[currency], 1) } },
      ],
      {
        keys: (event, day) =>
          Object.keys(event[field] ?? {}).filter((quoted) =>
            closedOf(day).state.accounts.some(({ currency }) => currency === quoted),
          ),
      },
    ),
);
