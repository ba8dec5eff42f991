import { PASSES } from '../../../../../contracts/reports/report';
import * as sieve from '../../../../../shared/accounting/trade-columns/sieve';
import { buy, reconcile, sell, TUE, termsWith, WED } from '../../../../../test/core/small-fund';
import { Random } from '../../../../cli/demo/model/random';

jest.mock('../../../../../shared/accounting/trade-columns/sieve', () => ({
  ...jest.requireActual('../../../../../shared/accounting/trade-columns/sieve'),
  siftTrades: jest.fn(),
}));
const { siftTrades } = jest.requireActual('../../../../../shared/accounting/trade-columns/sieve');

/** Orders and their fills in small figures, so that chance sums are common, with a few trades spoilt. */
function busyDays(seed) {
  const random = new Random(seed);
  const feeds = [[], []];
  let count = 0;
  const name = () => `${random.pick(['A', 'B', '委'])}${random.oneIn(30) ? random.between(0, count) : count++}`;
  for (const date of [TUE, WED]) {
    for (let order = 0; order < 25; order++) {
      const [deal, security] = [random.pick([buy, buy, sell]), random.pick(['AAA', 'BBB', 'CCC', 'DDD'])];
      const fills = Array.from(
        { length: random.between(1, 3) },
        () => random.between(1, 4) * (random.oneIn(40) ? 0.125 : 1),
      );
      const [ref, orderRef] = [name(), random.oneIn(2) ? `O${random.between(0, 40)}` : undefined];
      const [whole, parts] = random.oneIn(4) ? feeds.toReversed() : feeds;
      const sharesRef = random.oneIn(3);
      const more = () => ({ date, security, ...(random.oneIn(40) && random.pick([{ fees: '0.01' }, { date: WED }])) });
      const size = fills.reduce((total, fill) => total + fill);
      if (!random.oneIn(40)) whole.push(deal(ref, size, '8.00', more()));
      for (const fill of fills) parts.push(deal(sharesRef ? ref : name(), fill, '8.00', { orderRef, ...more() }));
    }
  }
  return feeds;
}

async function outcomeOf([manager, custodian], options) {
  const { reports, matches } = await reconcile(manager, custodian, options);
  const sorted = (list) => list.map((match) => JSON.stringify(match)).sort();
  return {
    reports: reports.map((report) => ({ ...report, review: sorted(report.review) })),
    matches: matches.map(sorted),
  };
}

test('the sieve changes no match, no break and no figure', async () => {
  const counts = { sifted: 0, left: 0 };
  for (let seed = 0; seed < Number(process.env.TWINBOOK_TEST_SEEDS ?? 60); seed++) {
    const feeds = busyDays(`sieve ${seed}`);
    const terms = termsWith(seed % 3 === 0 ? { tolerances: { trade: { absolute: '0.01' } } } : {});
    const options = { until: WED, terms };
    jest.mocked(sieve.siftTrades).mockImplementation((...inputs) => {
      const sifted = siftTrades(...inputs);
      for (const pass of PASSES) counts.sifted += sifted.matches.countOf(pass);
      counts.left += sifted.left.manager.length;
      return sifted;
    });
    const sifted = await outcomeOf(feeds, options);
    jest.mocked(sieve.siftTrades).mockImplementation(sieve.unsifted);
    expect(sifted).toEqual(await outcomeOf(feeds, options));
  }
  expect(Math.min(counts.sifted, counts.left)).toBeGreaterThan(500);
});
