import fc from 'fast-check';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { sqliteFile } from '../../services/server/stores';
import { verifyBook } from '../../shared/book/verify/verify-book';
import { openSqlite } from '../../shared/platform/store/sqlite';
import { runBooks } from '../core/run-books';
import { scenarios } from '../core/scenarios';
import { closed, FRI, MON2, THU, TUE, WED } from '../core/small-fund';
import { at, figuresOf, startEmbedded } from '../service/harness';

const SEED = Number(process.env.SEED ?? 20250304);
const RUNS = Number(process.env.RUNS ?? 6);

// No day.closed says what it awaits, so days close early and are restated again and again as the rest comes in.
test.each(fc.sample(scenarios, { seed: SEED, numRuns: RUNS }).map((scenario, run) => [run, scenario]))(
  'scenario %i, in any order, ends as replay does and verifies',
  async (run, { terms, ...feeds }) => {
    const { reports } = await runBooks({ terms, ...feeds });
    const sendings = Object.entries(feeds).flatMap(([side, events]) =>
      [...events, ...[TUE, WED, THU, FRI, MON2].map((date) => closed(date))].map((event) => ({ side, event })),
    );
    const [shuffled] = fc.sample(fc.shuffledSubarray(sendings, { minLength: sendings.length }), {
      seed: SEED + run,
      numRuns: 1,
    });
    const opening = ({ event }) => ['fund.opened', 'day.closed'].includes(event.type) && run % 2 === 0;
    const service = await startEmbedded({ nowMs: at('2025-06-03', '10:00') });
    const stores = ['manager-book', 'custodian-book', 'reconciler'].map((name) =>
      openSqlite(sqliteFile(service.folder, name), { readonly: true }),
    );
    try {
      const { admin } = service;
      await admin.put('/v1/funds/F1/terms', terms);
      for (const { side, event } of [...shuffled.filter(opening), ...shuffled.filter((each) => !opening(each))]) {
        await admin.events(side, [event]);
      }

      for (const report of reports) {
        const served = await admin.get(`/v1/funds/F1/days/${report.date}`);
        expect([served.outcome, figuresOf(served)]).toEqual([report.outcome, figuresOf(report)]);
        const listed = await admin.all(`/v1/breaks?date=${report.date}`);
        expect(listed.map(({ id }) => id).sort()).toEqual(report.breaks.map(({ id }) => id).sort());
        const official = await admin.get(`/v1/funds/F1/days/${report.date}/official`);
        expect(official.classes).toMatchObject(report.classes.map(({ manager }) => manager));
      }
      const open = await admin.all('/v1/breaks');
      expect(open.map(({ id }) => id).sort()).toEqual(
        reports
          .at(-1)
          .breaks.map(({ id }) => id)
          .sort(),
      );
      expect([(await verifyBook(stores[0], 'manager')).days, (await verifyBook(stores[1], 'custodian')).days]).toEqual([
        7, 7,
      ]);
      expect(await verifyReconciler(stores[2])).toHaveLength(2);
    } finally {
      await Promise.all(stores.map((store) => store.close()));
      await service.stop();
    }
  },
);
