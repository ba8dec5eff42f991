import { bought, defined, ledgerOf, openedInCash, rated, sold } from '../../../../test/core/instrument-events';
import { FRI, priced, THU, WED } from '../../../../test/core/small-fund';

test('what the rate adds to a foreign share’s cost is realised only as the share is sold', async () => {
  const events = [
    openedInCash(),
    defined('HK', 'share', { currency: 'HKD' }),
    rated({ HKD: '0.90' }),
    priced({ HK: '100' }),
    bought('HK', 1000, '100', { settlementRate: '0.90' }),
    rated({ HKD: '0.95' }, { date: WED }),
    sold('HK', 400, '100', { date: THU, settlementRate: '0.95' }),
    sold('HK', 600, '100', { date: FRI, settlementRate: '0.95' }),
  ];
  const days = await ledgerOf(events, FRI);
  const gains = ({ profit, classes, accounts, held }) => [
    profit,
    classes[0].unrealised,
    accounts['6101'],
    accounts['6111'],
    held.HK?.historicCost,
  ];
  // HKD 100,000 cost 90,000 and is worth 95,000. Selling 40% realises 2,000, and leaves a cost of 54,000.
  expect(gains(days[WED])).toEqual(['5000.00', '5000.00', '-5000.00', undefined, '90000.00']);
  expect(gains(days[THU])).toEqual(['5000.00', '3000.00', '-3000.00', '-2000.00', '54000.00']);
  expect(gains(days[FRI])).toEqual(['5000.00', undefined, undefined, '-5000.00', undefined]);
});
