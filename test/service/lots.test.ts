import { renderReport } from '../../services/cli/io/report-text';
import { reportGrids } from '../../services/reconciler/core/exports/report-grids';
import { DUTIES } from '../../services/reconciler/duties';
import { runBooks } from '../core/run-books';
import {
  closed,
  confirmed,
  FRI,
  keepBook,
  MON2,
  opened,
  priced,
  reconcile,
  THU,
  TUE,
  termsWith,
  WED,
} from '../core/small-fund';
import { long } from '../jest/long';
import { at, startEmbedded } from './harness';

// A year is three days here. The contingent fee is 0.01% a day, and the excess fee 0.005%.
const terms = termsWith({
  fees: {
    management: '0',
    custody: '0',
    floating: { contingent: '0.0365', excess: '0.01825', benchmark: 'IDX', holdingDays: 3 },
  },
});
const DAYS = [TUE, WED, THU, FRI, MON2];

// The lot was bought at Tuesday's NAV, confirmed on Wednesday, sold at Friday's and confirmed on Monday: D = 5.
//        net assets                                 for one unit
// Tue    1,000,000.00 − 100.00 = 999,900.00         0.9999
// Wed    − 99.99 = 999,800.01                       0.99980001
// Thu    − 99.98 + 10,000 × 1.00 = 1,009,700.03     1.00970003
// Fri    − 100.97 = 1,009,599.06                    1.00959906, so A = 1.0096
// It bears Thursday on Wednesday's worth, Friday on Thursday's and three days on Friday's: 5.03829722 in all.
// On 100,000 units that is 50.38 of contingent fee, and Mc = 25.19. R = 0.0097 ÷ 0.9999 × 73 = 70.817082%.
const RIGHT = { contingentEarned: '50.38', excessFee: '25.19' };
const lot = (more = {}) => ({ entryDate: WED, units: '100000', ...RIGHT, ...more });
const redeemed = (lots, more = {}) =>
  confirmed('R1', '100934.81', {
    ...{ date: MON2, kind: 'redemption', units: '100000.00', settleDate: '2025-03-12' },
    ...{ ...RIGHT, lots, ...more },
  });
const feed = (...events) => [
  opened(),
  ...DAYS.map((date) => priced({ IDX: '100', AAA: date < THU ? '10' : '11' }, { date, id: `p${date}` })),
  ...events,
  ...DAYS.map((date) => closed(date)),
];
const lotsOf = async (manager, custodian, fundTerms: object = terms) =>
  (await runBooks({ terms: fundTerms, manager: feed(...manager), custodian: feed(...custodian) })).last;

test("the registrar's figure governs, and ours is shown beside it with no break", async () => {
  const off = { excessFee: '25.21' };
  const report = await lotsOf([redeemed([lot({ ...off, holder: 'Zhao' })], off)], [redeemed([lot(off)], off)]);
  expect([report.outcome, report.lots.counts]).toEqual(['agreed', { differs: 1, 'not-evaluated': 0, agrees: 0 }]);
  expect(report.lots.items).toMatchObject([
    { books: ['manager', 'custodian'], days: 5, annualReturn: '0.70817082', differing: ['excessFee'], ours: RIGHT },
  ]);
  const told = 'Excess fee: the registrar has 25.21, we have 25.19';
  expect(renderReport(report)).toContain(told);
  expect(reportGrids(DUTIES, report, 'en').find(({ name }) => name === 'Lots').rows[1]).toContain(told);

  const lenient = { ...terms, tolerances: { lot: { absolute: '0.02' } } };
  expect((await lotsOf([redeemed([lot(off)], off)], [], lenient)).lots.counts.agrees).toBe(1);
});

test('lots sent to one book serve for both, and totals alone are not evaluated', async () => {
  const [bare, whole] = [redeemed(undefined), redeemed([lot()], { ref: 'other' })];
  expect((await lotsOf([bare], [whole])).lots).toEqual({
    counts: { differs: 0, 'not-evaluated': 0, agrees: 1 },
    items: [],
  });
  expect((await lotsOf([bare], [bare])).lots.items).toMatchObject([{ status: 'not-evaluated', missing: ['lots'] }]);
  // Each book's own account of the lots is checked.
  expect((await lotsOf([redeemed([lot({ entryDate: THU })])], [whole])).lots).toMatchObject({
    counts: { differs: 1, agrees: 1 },
    items: [{ books: ['manager'] }],
  });
  const plain = confirmed('R2', '10.00', { kind: 'redemption' });
  expect((await reconcile([plain], [plain])).last.lots).toBeUndefined();
});

test.each([
  [[lot({ units: '99999.99' })], {}, 'their units come to 99999.99, and the confirmation has 100000.00'],
  [[lot({ contingentRefund: '1.00' })], {}, 'their contingentRefund come to 1.00, and the confirmation has 0.00'],
  [[lot({ entryDate: '2025-03-11' })], {}, 'lots[0].entryDate, 2025-03-11, is after the redemption'],
  [[lot({ channel: 'web' })], {}, 'lots[0].channel must be one of direct, agent'],
  [[lot()], { kind: 'subscription', excessFee: null, contingentEarned: null }, 'lots go only with a redemption'],
])('bad lots are refused (%#)', async (lots, more, cause) => {
  const { refusals } = await keepBook([redeemed(lots, more)], { terms });
  expect(refusals.map(({ reason }) => reason)).toEqual([expect.stringContaining(cause)]);
});

long(
  'the service estimates an open lot, agrees with replay, and works lots out again after a restatement',
  async () => {
    const service = await startEmbedded({ nowMs: at(MON2, '18:00') });
    try {
      const { admin } = service;
      const events = feed(redeemed([lot()]));
      const send = (some) => Promise.all(['manager', 'custodian'].map((side) => admin.events(side, some)));
      await admin.put('/v1/funds/F1/terms', terms);
      await send(events.slice(0, -1));
      const estimate = (query) => admin.call('GET', `/v1/funds/F1/lot-estimate?class=A&units=100000&${query}`);
      expect((await estimate(`entryDate=${WED}`)).body).toMatchObject({
        dealDate: FRI,
        confirmDate: MON2,
        ours: RIGHT,
      });
      // At Thursday's NAV it would have borne two days: 100,000 × (0.99980001 + 1.00970003) × 0.005%.
      const earlier = await estimate(`entryDate=${WED}&date=${THU}`);
      expect(earlier.body).toMatchObject({ case: 'short', estimatedExcess: '10.05' });
      // From take-on it bears 1 + 0.9999 + 5.03829722 for each unit.
      expect((await estimate('entryDate=2024-01-02&accruedContingent=1')).body).toMatchObject({
        contingent: '71.38',
        missing: ['entryCumulativeNav', 'entryNav', 'entryBenchmark', 'accruedExcess'],
      });
      expect((await estimate('entryDate=2025-03-11')).body.field).toBe('entryDate');

      await send(events.slice(-1));
      const day = `/v1/funds/F1/days/${MON2}`;
      expect(await admin.all(`${day}/lots`)).toMatchObject([{ status: 'agrees', case: 'excess' }]);

      // From 99 to 100 is Rb = 73.74%: R is within 3% of it, so no excess fee was due.
      const mended = priced({ IDX: '99', AAA: '10' }, { replaces: `p${TUE}` });
      await send([mended]);
      const { last } = await runBooks({ terms, manager: [...events, mended], custodian: [...events, mended] });
      expect(last.lots.items).toMatchObject([{ case: 'ordinary', ours: { excessFee: '0.00' } }]);
      expect((await admin.get(day)).lots).toEqual(last.lots);
      expect(await admin.get(`${day}/lots.csv`)).toContain(',0.70817082,0.68978028,0.73737374,25.19,25.19,0.00,');
    } finally {
      await service.stop();
    }
  },
);
