import { DayCount, type Instrument } from '../../../../contracts/events/instruments';
import { addDays, addMonths } from '../../../../shared/accounting/calendar/date';
import { decimal, format, integer, mulDiv } from '../../../../shared/accounting/decimal/decimal';
import { Interest } from '../../../../shared/accounting/instruments/conventions/interest';
import { must } from '../../../../shared/base/collections';
import type { Quote } from './market';
import { holdRepeatedly, lotsOf, type Opening } from './recurring-holding';
import type { Scenario } from './scenario';

export const DAY_COUNTS = DayCount.anyOf.map((each) => each.const);
export const DEALER = 'Pine Bank (fictional)';

export const rateBetween = ({ random }: Scenario, low: number, high: number): string =>
  format(decimal('0.0001') * BigInt(random.between(low, high)));

/** A bond in the middle of its life, priced near what is left of its face value. */
export function inventBond(
  scenario: Scenario,
  fields: Partial<Instrument> & { maturity: string },
  quote: Partial<Quote> = {},
) {
  const { random, profile, day } = scenario;
  const years = Number(fields.maturity.slice(0, 4)) - Number(day.date.slice(0, 4)) + 2;
  const bond = {
    kind: 'bond',
    name: 'Bond',
    currency: profile.currencies[0],
    market: profile.moneyMarket,
    rating: random.pick(['AAA', 'AA+', 'AA']),
    issueSize: '200000000',
    interestRate: rateBetween(scenario, 180, 560),
    couponsPerYear: random.pick([1, 2, 4] as const),
    dayCount: random.pick(DAY_COUNTS),
    interestFrom: addMonths(fields.maturity, -12 * years),
    ...fields,
  } satisfies Omit<Instrument, 'security'>;
  const interest = new Interest({ security: '', ...bond }, '100');
  const level = BigInt(random.between(9850, 10_250));
  const anchor = (date: string) => mulDiv(interest.faceOn(date), level, 10_000n, 4);
  return scenario.define(bond, {
    price: anchor(day.date),
    source: 'third-party',
    places: 4,
    swing: 15,
    anchor,
    ...quote,
  });
}

export const bondLag = ({ currency }: Instrument, { terms }: Scenario): number => (currency === terms.currency ? 1 : 2);

/** Short bonds that pay coupons and mature within the run, convertibles and asset-backed securities. */
export function holdBonds(scenario: Scenario): void {
  const { random, profile } = scenario;
  const inDays = (low: number, high: number) => addDays(scenario.day.date, random.between(low, high));
  const bought = (instrument: Instrument, points: number): Opening => ({
    instrument,
    quantity: lotsOf(scenario, instrument, points, 100),
    lag: bondLag(instrument, scenario),
    costs: 1,
    counterparty: DEALER,
  });

  holdRepeatedly(scenario, {
    kind: 'bond',
    first: 0,
    period: 15,
    invent(round) {
      const maturity = addMonths(inDays(5, 25), 2);
      const issue = random.pick([
        { name: 'Government bond', issuer: 'Treasury (fictional)', tags: ['government'] },
        { name: 'Medium-term note', tags: ['mtn'] },
        { name: 'Stepped bond', rateSteps: [{ from: addMonths(maturity, -1), rate: rateBetween(scenario, 300, 600) }] },
        { name: 'Taxed bond', taxRate: '0.2' },
      ]);
      const currency = must(profile.currencies[round % profile.currencies.length], 'a currency');
      const dayCount = DAY_COUNTS[round % DAY_COUNTS.length];
      const instrument = inventBond(scenario, { ...issue, maturity, currency, dayCount, couponsPerYear: 12 });
      return { ...bought(instrument, 50), dealAfter: 3 };
    },
  });
  holdRepeatedly(scenario, {
    kind: 'bond',
    first: 4,
    period: 60,
    invent(round) {
      const maturity = inDays(70, 85);
      if (round % 2 === 0 && scenario.terms.valuation?.dualListed === 'main-market') {
        const { security: mainListing, ...main } = inventBond(scenario, { maturity });
        const price = scenario.market.priceOf(mainListing);
        return bought(inventBond(scenario, { ...main, name: 'Second listing', maturity, mainListing }, { price }), 25);
      }
      const issue = {
        name: 'Private bond',
        maturity,
        unlisted: true,
        couponsPerYear: 0 as const,
        tags: ['sme-private', 'illiquid'],
      };
      return bought(inventBond(scenario, issue, { source: undefined }), 25);
    },
  });
  holdRepeatedly(scenario, {
    kind: 'convertible',
    first: 1,
    period: 50,
    invent(round) {
      const redeemed = round % 2 === 1;
      const maturity = addMonths(inDays(20, 40), redeemed ? 1 : 36);
      const terms = {
        interestRate: rateBetween(scenario, 30, 200),
        couponsPerYear: 1,
        dayCount: 'NL/365',
        redemptionPrice: '110',
      } as const;
      const instrument = inventBond(
        scenario,
        { kind: 'convertible', name: 'Convertible', market: profile.market, maturity, ...terms },
        { price: integer(112), anchor: () => integer(112), source: 'close', places: 3, swing: 150 },
      );
      return { ...bought(instrument, 35), dealAfter: 3, closeAfter: redeemed ? undefined : 48 };
    },
  });
  holdRepeatedly(scenario, {
    kind: 'abs',
    first: 2,
    period: 65,
    invent(round) {
      const maturity = addMonths(inDays(6, 12), 3);
      const repayments = [-3, -2, -1].map((months) => ({ date: addMonths(maturity, months), perUnit: '20' }));
      const issue = { name: 'Asset-backed security', originator: `Lessor ${round + 1} (fictional)`, repayments };
      const instrument = inventBond(
        scenario,
        { kind: 'abs', maturity, couponsPerYear: 12, ...issue },
        { source: 'technique' },
      );
      return { ...bought(instrument, 35), dealAfter: 12 };
    },
  });
}
