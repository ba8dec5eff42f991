import { setTimeout } from 'node:timers/promises';
import { Type } from '@sinclair/typebox';
import type { Registry } from 'prom-client';
import { READERS } from '../../../contracts/api/access';
import { oneOf } from '../../../contracts/primitives';
import { scrapedGauge } from '../runtime/metrics';
import type { App } from './app';

export interface Dependency {
  name: string;
  /** Rejects if the dependency is down. */
  check(): Promise<unknown>;
  /** The service works without it, so it stays in the load balancer when this is down. */
  optional?: boolean;
}

export interface Health {
  dependencies: Dependency[];
  /** What has stopped for good and needs a restart. */
  faults(): Promise<string[]>;
}

const CHECK_TIMEOUT_MS = 2000;
const Liveness = Type.Object({ status: oneOf(['ok', 'failed']), faults: Type.Array(Type.String()) });
const Readiness = Type.Object({ status: oneOf(['ready', 'degraded', 'not-ready']), down: Type.Array(Type.String()) });

const isUp = ({ check }: Dependency): Promise<boolean> =>
  Promise.race([check().then(() => true), setTimeout(CHECK_TIMEOUT_MS, false, { ref: false })]).catch(() => false);

function addHealthMetrics({ dependencies, faults }: Health, metrics: Registry): void {
  scrapedGauge(metrics, 'twinbook_dependency_up', '1 if the dependency answers.', ['dependency'], () =>
    Promise.all(dependencies.map(async (each): Promise<[string[], number]> => [[each.name], Number(await isUp(each))])),
  );
  scrapedGauge(metrics, 'twinbook_consumer_faults', 'Consumers that have stopped and need a person.', [], async () => [
    [[], (await faults()).length],
  ]);
}

/** `scrape` gives the text of `metrics`, with those of the process's other threads added. */
export function addOperationsRoutes(app: App, health: Health, metrics: Registry, scrape: () => Promise<string>): void {
  const open = { roles: 'public' } as const;
  const tags = ['operations'];
  addHealthMetrics(health, metrics);

  const live = { summary: 'Fails if a consumer has died', tags, response: { 200: Liveness, 503: Liveness } };
  app.get('/healthz', { config: open, schema: live }, async (_request, reply) => {
    const faults = await health.faults();
    return reply.code(faults.length > 0 ? 503 : 200).send({ status: faults.length > 0 ? 'failed' : 'ok', faults });
  });

  const ready = { summary: 'Names each dependency that is down', tags, response: { 200: Readiness, 503: Readiness } };
  app.get('/readyz', { config: open, schema: ready }, async (_request, reply) => {
    const up = await Promise.all(health.dependencies.map(isUp));
    const down = health.dependencies.filter((_, index) => !up[index]);
    const status = down.some(({ optional }) => !optional) ? 'not-ready' : down.length > 0 ? 'degraded' : 'ready';
    return reply.code(status === 'not-ready' ? 503 : 200).send({ status, down: down.map(({ name }) => name) });
  });

  const schema = { summary: 'Prometheus metrics', tags, produces: ['text/plain'] };
  app.get('/metrics', { config: { roles: READERS, allFunds: true }, schema }, async (_request, reply) =>
    reply.type(metrics.contentType).send(await scrape()),
  );
}
