import { AggregatorRegistry } from 'prom-client';
import { must } from '../../shared/base/collections';
import { authenticator } from '../../shared/platform/access/authenticate';
import { type App, createApp } from '../../shared/platform/http/app';
import { addAsyncApi } from '../../shared/platform/http/asyncapi';
import { addOperationsRoutes } from '../../shared/platform/http/operations-routes';
import type { RedisLive } from '../../shared/platform/live/redis-live';
import type { Environment } from '../../shared/platform/runtime/environment';
import type { Service } from '../../shared/platform/service/service';
import type { Settings } from './environment';
import { addOutboxMetric, addTopicMetrics, healthOf } from './health';
import type { Runner } from './runner';
import type { ServiceThread } from './service-thread';

interface Parts {
  /** Callers are looked up in the store of the first. */
  services: Service[];
  /** One for each service, in the same order. */
  runners: Runner[];
  /** The runners that are on other threads, each of which keeps its own metrics. */
  workers: ServiceThread[];
  env: Environment;
  settings: Settings;
  redis?: RedisLive;
}

/** All the routes of one process. */
export async function appOf({ services, runners, workers, env, settings, redis }: Parts): Promise<App> {
  const { log, now, metrics } = env;
  const { adminToken, oidc, rateLimit, kafka, prefix } = settings;
  const authenticate = authenticator(must(services[0], 'a service').store, { adminToken, oidc, now });
  const app = await createApp(log, { authenticate, rateLimit, shared: redis });
  const scrape = async () => {
    const parts = await Promise.all([metrics.getMetricsAsJSON(), ...workers.map((each) => each.metrics())]);
    return AggregatorRegistry.aggregate(parts).metrics();
  };
  addOutboxMetric(services, env);
  addTopicMetrics(services, env);
  addOperationsRoutes(app, healthOf(services, runners, { kafka: kafka !== undefined, redis }), metrics, scrape);
  addAsyncApi(app, prefix);
  for (const [index, service] of services.entries()) service.addRoutes(app, runners[index]?.tasks);
  return app;
}
