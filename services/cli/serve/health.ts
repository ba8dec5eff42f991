import { sql } from 'kysely';
import type { Dependency, Health } from '../../../shared/http/operations-routes';
import type { RedisLive } from '../../../shared/live/redis-live';
import { scrapedGauge } from '../../../shared/service/metrics';
import type { Core, Environment } from '../../../shared/service/service';
import { roomCheck } from '../../../shared/store/room';
import type { Background } from './background';

const ofStore = ({ store, name }: Core): Dependency[] => [
  {
    name: store.dialect === 'postgres' ? 'postgresql' : `sqlite (${name})`,
    check: () => sql`select 1`.execute(store.db),
  },
  { name: `disk space (${name})`, check: roomCheck(store) },
];

export const healthOf = (
  cores: readonly Core[],
  backgrounds: readonly Background[],
  { kafka, redis }: { kafka: boolean; redis?: RedisLive },
): Health => ({
  dependencies: [
    ...cores.flatMap(ofStore),
    ...(kafka ? [{ name: 'kafka', check: () => Promise.all(backgrounds.map((each) => each.pingKafka())) }] : []),
    ...(redis ? [{ name: 'redis', check: () => redis.redis.ping(), optional: true }] : []),
  ],
  faults: async () => (await Promise.all(backgrounds.map((each) => each.faults()))).flat(),
});

export function addOutboxMetric(cores: readonly Core[], { metrics, now }: Environment): void {
  scrapedGauge(metrics, 'twinbook_outbox_age_seconds', 'Age of the oldest message not yet sent.', ['service'], () =>
    Promise.all(
      cores.map(async ({ name, store }): Promise<[string[], number]> => {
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
