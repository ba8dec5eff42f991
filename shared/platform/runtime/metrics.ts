import { Gauge, type Metric, type Registry } from 'prom-client';

/** The registry's metric of this name, made if need be. In the single process, three services share each one. */
export function metric<M extends Metric<string>, Options extends { name: string }>(
  registry: Registry,
  Kind: new (options: Options & { registers: Registry[] }) => M,
  options: Options,
): M {
  return (registry.getSingleMetric(options.name) as M | undefined) ?? new Kind({ ...options, registers: [registry] });
}

/** A gauge that is read at each scrape. While that fails it has no samples, and the other metrics are still served. */
export function scrapedGauge(
  registry: Registry,
  name: string,
  help: string,
  labelNames: string[],
  read: () => Promise<[labels: string[], value: number][]>,
): void {
  const gauge: Gauge = new Gauge({
    name,
    help,
    labelNames,
    registers: [registry],
    async collect() {
      const samples = await read().catch(() => []);
      gauge.reset();
      for (const [labels, value] of samples) gauge.labels(...labels).set(value);
    },
  });
}
