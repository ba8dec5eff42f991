import { setTimeout } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import { lossesIn } from '../../shared/platform/bus/losses';
import type { Dependency, Health } from '../../shared/platform/http/operations-routes';
import type { RedisLive } from '../../shared/platform/live/redis-live';
import type { Environment } from '../../shared/platform/runtime/environment';
import { scrapedGauge } from '../../shared/platform/runtime/metrics';
import type { Background } from '../../shared/platform/service/service';
import { diskFullCheck } from '../../shared/platform/store/room';
import type { Runner } from './runner';

const ofStore = ({ store, name }: Background): Dependency[] => [
  {
    name: store.dialect === 'postgres' ? 'postgresql' : `sqlite (${name})`,
    check: () => sql`select 1`.execute(store.db),
  },
  { name: `disk space (${name})`, check: diskFullCheck(store) },
];

const LOSSES_TIMEOUT_MS = 1500;

/** Losses are read from the database, so every instance reports them. If it does not answer, none is reported. */
async function lossesOf({ store }: Background): Promise<string[]> {
  const late = setTimeout(LOSSES_TIMEOUT_MS, [], { ref: false });
  return (await Promise.race([lossesIn(store).catch(() => []), late])).map(({ text }) => text);
}

export const healthOf = (
  backgrounds: readonly Background[],
  runners: readonly Runner[],
  { kafka, redis }: { kafka: boolean; redis?: RedisLive },
): Health => ({
  dependencies: [
    ...backgrounds.flatMap(ofStore),
    ...(kafka ? [{ name: 'kafka', check: () => Promise.all(runners.map((each) => each.pingKafka())) }] : []),
    ...(redis ? [{ name: 'redis', check: () => redis.redis.ping(), optional: true }] : []),
  ],
  faults: async () =>
    (await Promise.all([...runners.map((each) => each.faults()), ...backgrounds.map(lossesOf)])).flat(),
});

export function addOutboxMetric(backgrounds: readonly Background[], { metrics, now }: Environment): void {
  scrapedGauge(metrics, 'twinbook_outbox_age_seconds', 'Age of the oldest message not yet sent.', ['service'], () =>
    Promise.all(
      backgrounds.map(async ({ name, store }): Promise<[string[], number]> => {
        const oldest = await store.db
          .selectFrom('outbox')
          .select('created_at')
          .orderBy('id')
          .limit(1)
          .executeTakeFirst();
        return [[name], oldest ? (now() - oldest.created_at) / 1000 : 0];
      }),
    ),
  );
}

export function addTopicMetrics(backgrounds: readonly Background[], { metrics }: Environment): void {
  const byTopic = (name: string, help: string, figure: RawBuilder<number>) =>
    scrapedGauge(metrics, name, help, ['service', 'topic'], async () => {
      const samples: [string[], number][] = [];
      for (const background of backgrounds) {
        const query = background.store.db.selectFrom('offsets').select(['topic', figure.as('value')]);
        for (const { topic, value } of await query.groupBy('topic').execute())
          samples.push([[background.name, topic], value]);
      }
      return samples;
    });
  byTopic(
    'twinbook_topic_losses',
    'Partitions that lost messages unread, until that is made good.',
    sql`count(lost_from)`,
  );
  byTopic(
    'twinbook_topic_reread_timestamp_seconds',
    'When the topic was last found to be made anew or cut back, or 0.',
    sql`max(case when reread_cause in ('recreated', 'truncated') then reread_at / 1000 else 0 end)`,
  );
}
