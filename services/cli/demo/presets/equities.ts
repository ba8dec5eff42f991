import type { Instrument } from '../../../../contracts/events/instruments';
import { decimal, format, mulDiv } from '../../../../shared/accounting/decimal/decimal';
import { fen } from '../model/amounts';
import type { Quote } from './market';
import { holdRepeatedly, lotsOf } from './recurring-holding';
import type { Scenario } from './scenario';

export const ISSUE = { issueSize: '4000000000', floatSize: '3000000000' };
const COMPANY = {
  kind: 'share',
  currency: 'CNY',
  name: 'Share',
  tags: ['theme'],
  ...ISSUE,
} satisfies Partial<Instrument>;

export const shareQuote = ({ random }: Scenario): Quote => ({
  price: fen(random.between(600, 6000)),
  source: 'close',
  places: 2,
  swing: 180,
});

export const inventShare = (
  scenario: Scenario,
  fields: Partial<Instrument> = {},
  quote = shareQuote(scenario),
): Instrument => scenario.define({ ...COMPANY, ...fields }, quote);

/** Shares beside the core holdings, depositary receipts and other funds. */
export function holdEquities(scenario: Scenario): void {
  const { profile, market, random } = scenario;
  const hold = (
    first: number,
    fields: Partial<Instrument> & Pick<Instrument, 'kind'>,
    quote: () => Quote,
    connect = false,
  ) =>
    holdRepeatedly(scenario, {
      kind: fields.kind,
      first,
      period: 60,
      invent() {
        const instrument = inventShare(scenario, fields, quote());
        // The clearing house settles Stock Connect in yuan, at a rate of its own.
        const settlementRate = () =>
          format(mulDiv(market.rateOf('HKD'), BigInt(10_000 + random.between(-30, 30)), 10_000n, 5));
        return {
          instrument,
          quantity: lotsOf(scenario, instrument, connect ? 120 : 50, 100),
          lag: instrument.currency === scenario.terms.currency ? 1 : 2,
          costs: 4,
          dealAfter: 4,
          closeAfter: 65,
          ...(connect && { more: () => ({ settlementRate: settlementRate() }) }),
        };
      },
    });
  const listed = () => shareQuote(scenario);
  const calm = (source: Quote['source']) => (): Quote => ({ ...listed(), source, places: 4, swing: 20 });
  const [currency] = profile.currencies;

  hold(1, { kind: 'depositary-receipt', name: 'Depositary receipt' }, listed);
  if (profile.stockConnect) {
    const fields = { currency: 'HKD', market: 'XHKG', country: 'HK', tags: ['stock-connect'] };
    hold(0, { kind: 'share', name: 'Stock Connect share', ...fields }, listed, true);
  }
  if (profile.core !== 'share') {
    hold(0, { kind: 'share', name: 'Preferred share', currency, tags: ['preferred'] }, calm('close'));
  }
  hold(1, { kind: 'fund', name: 'Listed bond fund', currency, tags: ['fixed-income'] }, calm('close'));
  const unlisted = { name: 'Money market fund', currency, tags: ['money-market'], unlisted: true };
  hold(3, { kind: 'fund', ...unlisted }, () => ({ ...calm('nav')(), price: decimal('1.05') }));
}
