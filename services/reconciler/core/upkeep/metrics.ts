import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { instant } from '../../../../shared/base/zone';
import { scrapedGauge } from '../../../../shared/platform/runtime/metrics';
import type { Reconciler } from '../context/reconciler';
import { countsByState, fundsByUrgency } from '../fund-status/fund-state';

const AGES = [
  ['0-1', 1],
  ['2-5', 5],
  ['6-30', 30],
  ['31+', Number.POSITIVE_INFINITY],
] as const;

/** These are read from the database at each scrape, so every instance gives the same figures. */
export function addReconcilerMetrics({ metrics, store, now }: Reconciler): void {
  const { db } = store;
  const count = db.fn.countAll<number>().as('count');

  scrapedGauge(
    metrics,
    'twinbook_open_breaks',
    'Open breaks, by calendar days since first seen.',
    ['age_days'],
    async () => {
      const rows = await db
        .selectFrom('breaks')
        .select(['first_seen', count])
        .where('status', '=', 'open')
        .groupBy('first_seen')
        .execute();
      const bandOf = (date: string) =>
        AGES.find(([, most]) => daysBetween(date, instant(now()).slice(0, 10)) <= most)?.[0];
      return AGES.map(([band]) => [
        [band],
        rows.reduce((total, row) => total + (bandOf(row.first_seen) === band ? row.count : 0), 0),
      ]);
    },
  );

  scrapedGauge(
    metrics,
    'twinbook_funds',
    'Funds, by the state of their worst day that needs someone.',
    ['state'],
    async () => countsByState(await fundsByUrgency(store).execute()).map(({ state, count }) => [[state], count]),
  );

  scrapedGauge(
    metrics,
    'twinbook_unpublished_days',
    'Days that are due or reported, and have no published NAV.',
    ['state'],
    async () => {
      const rows = await db
        .selectFrom('days')
        .select(['state', count])
        .where('watch', '=', 1)
        .groupBy('state')
        .execute();
      return ['pending', 'held'].map((state) => [[state], rows.find((row) => row.state === state)?.count ?? 0]);
    },
  );

  scrapedGauge(
    metrics,
    'twinbook_undelivered_alerts',
    'Notices that have not reached their channel.',
    ['status'],
    async () => {
      const rows = await db
        .selectFrom('deliveries')
        .select(['status', count])
        .where('status', '<>', 'delivered')
        .groupBy('status')
        .execute();
      return ['waiting', 'failed'].map((status) => [[status], rows.find((row) => row.status === status)?.count ?? 0]);
    },
  );
}
