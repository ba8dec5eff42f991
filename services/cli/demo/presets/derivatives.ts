import type { Instrument } from '../../../../contracts/events/instruments';
import { decimal, format, integer, mulDiv } from '../../../../shared/accounting/decimal/decimal';
import { DEALER } from './bonds';
import { ISSUE } from './equities';
import type { Quote } from './market';
import { holdRepeatedly, lotsOf } from './recurring-holding';
import type { Scenario } from './scenario';

function near(level: string, swing: number, source: Quote['source'], places: number): Quote {
  const price = decimal(level);
  return { price, anchor: () => price, swing, source, places };
}

/** Futures, long and short in turn. An index future runs to its final price, and a treasury future is closed first. */
export function tradeFutures(scenario: Scenario): void {
  const [currency] = scenario.profile.currencies;
  const contracts = [
    {
      kind: 'index-future',
      name: 'Index future',
      multiplier: '300',
      marginRate: '0.12',
      level: '3800',
      swing: 150,
      points: 70,
    },
    {
      kind: 'treasury-future',
      name: 'Treasury future',
      multiplier: '10000',
      marginRate: '0.02',
      level: '102',
      swing: 30,
      points: 14,
    },
  ] as const;
  for (const [first, { level, swing, points, ...fields }] of contracts.entries()) {
    holdRepeatedly(scenario, {
      kind: fields.kind,
      first: 1 + 2 * first,
      period: 24,
      invent(round) {
        // The multiplier gives a foreign contract about the value of a mainland one.
        const multiplier =
          currency === scenario.terms.currency ? fields.multiplier : format(decimal(fields.multiplier) / 10n);
        const contract = {
          ...fields,
          multiplier,
          currency,
          issuer: 'Futures Exchange (fictional)',
          maturity: scenario.expiry(32),
        };
        const instrument = scenario.define(contract, near(level, swing, 'settlement', 3));
        const quantity = lotsOf(scenario, instrument, points, 1) * (round % 2 === 0 ? 1n : -1n);
        const closeAfter = fields.kind === 'treasury-future' ? 14 : undefined;
        return { instrument, quantity, lag: 0, costs: 1, dealAfter: 3, closeAfter };
      },
    });
  }
}

/** Options that are bought and written, and settle in cash or lapse, and warrants that are sold or lapse. */
export function tradeOptions(scenario: Scenario): void {
  const [currency] = scenario.profile.currencies;
  holdRepeatedly(scenario, {
    kind: 'option',
    first: 2,
    period: 20,
    invent(round) {
      const written = round % 2 === 1;
      const contract = {
        kind: 'option',
        name: 'Index option',
        currency,
        issuer: 'Options Exchange (fictional)',
        optionType: written ? 'put' : 'call',
        delivery: round % 3 === 2 ? 'physical' : 'cash',
        multiplier: '100',
        strike: '3800',
        marginRate: '0.1',
        maturity: scenario.expiry(28),
      } satisfies Partial<Instrument>;
      const instrument = scenario.define(contract, near('60', 1500, 'settlement', 1));
      const quantity = lotsOf(scenario, instrument, 150, 1, decimal(contract.strike)) * (written ? -1n : 1n);
      return { instrument, quantity, lag: 1, costs: 20, dealAfter: 3 };
    },
  });
  holdRepeatedly(scenario, {
    kind: 'warrant',
    first: 2,
    period: 45,
    invent(round) {
      const fields = { kind: 'warrant', name: 'Warrant', currency, maturity: scenario.expiry(60), ...ISSUE } as const;
      const instrument = scenario.define(fields, near('1.2', 800, 'close', 3));
      const quantity = lotsOf(scenario, instrument, 4, 100);
      return { instrument, quantity, lag: 1, costs: 3, dealAfter: 3, closeAfter: round % 2 === 0 ? 30 : undefined };
    },
  });
}

/** Sells the main foreign currency forward, for delivery and for cash in turn. */
export function hedgeCurrency(scenario: Scenario): void {
  const [underlying] = scenario.profile.currencies;
  holdRepeatedly(scenario, {
    kind: 'fx-forward',
    first: 1,
    period: 22,
    invent(round) {
      const anchor = () => mulDiv(scenario.market.rateOf(underlying), 9985n, 10_000n, 4);
      const instrument = scenario.define(
        {
          kind: 'fx-forward',
          name: `${underlying} forward`,
          currency: scenario.terms.currency,
          issuer: DEALER,
          market: scenario.profile.moneyMarket,
          underlying,
          strike: format(anchor()),
          delivery: round % 2 === 0 ? 'physical' : 'cash',
          maturity: scenario.expiry(30),
        },
        { price: anchor(), anchor, swing: 3, source: 'third-party', places: 4 },
      );
      const quantity = -(scenario.budget(150, underlying) / integer(1000) + 1n) * integer(1000);
      return { instrument, quantity, price: 0n, lag: 0, counterparty: DEALER };
    },
  });
}
