import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Client } from 'pg';
import type { DayReport } from '../../../contracts/reports/report';
import { SERVICES, type ServiceName, startCluster } from '../../stack/cluster';
import { type Stack, startStack } from '../../stack/stack';
import { checkSame } from '../checks';
import { busyWeek, type Fund, last } from '../data';
import { reportsOf } from '../drive/served-reports';
import { type Served, serving } from '../drive/service';
import { baselineScript, replay } from '../drive/timed';
import { createTopics, eventTopics, timeFromCommit, untilJoined } from '../drive/topics';
import { untilQuiet } from '../drive/usage';
import { isReported, Watch } from '../drive/watch';
import { alternating, median } from '../results/statistics';
import { count, type Row } from '../row';

async function ask(url: string, query: string): Promise<unknown> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query({ text: query, rowMode: 'array' })).rows[0]?.[0];
  } finally {
    await client.end();
  }
}

async function checkDurable(url: string): Promise<void> {
  for (const setting of ['fsync', 'synchronous_commit', 'full_page_writes']) {
    if ((await ask(url, `show ${setting}`)) !== 'on') throw new Error(`PostgreSQL's ${setting} is not on`);
  }
}

async function bareConsumer({ kafka: { brokers }, postgres }: Stack, prefix: string, fund: Fund) {
  const url = await postgres.createDatabase(prefix);
  await createTopics(brokers, prefix);
  const child = fork(baselineScript('consumer'), [`${brokers}`, url, `${fund.events}`, ...eventTopics(prefix)]);
  const ended = once(child, 'exit');
  const nextWord = () =>
    Promise.race([
      once(child, 'message', { signal: AbortSignal.timeout(600_000) }),
      ended.then(() => Promise.reject(new Error('The bare consumer ended early'))),
    ]);
  try {
    await nextWord();
    const measured = await timeFromCommit(brokers, prefix, fund, [child.pid ?? Number.NaN], nextWord);
    const stored = Number(await ask(url, 'select count(*) from events'));
    if (stored !== fund.events) throw new Error(`The bare consumer stored ${stored} events of ${fund.events}`);
    return measured;
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

async function services(stack: Stack, prefix: string, fund: Fund, replayed: DayReport[], profiles?: string) {
  const { brokers } = stack.kafka;
  await createTopics(brokers, prefix);
  const { variables, databases } = await startCluster(stack, { instances: 0, prefix });
  const running = <T>(service: ServiceName, work: (served: Served) => Promise<T>) => {
    const own = { ...variables, TWINBOOK_DATABASE_URL: databases[service] };
    return serving({ flags: ['--service', service], variables: own, profiles }, work);
  };
  const measure = async ({ client }: Served, pids: number[]) => {
    const watch = await Watch.open(client);
    await client.setTerms(fund);
    await untilJoined(
      brokers,
      SERVICES.map((service) => `${prefix}.${service}`),
    );
    await Promise.all(pids.map(untilQuiet));
    const reported = () => watch.until(fund.fund, last(fund.dates), isReported);
    const measured = await timeFromCommit(brokers, prefix, fund, pids, reported);
    checkSame(await reportsOf(client, fund), replayed);
    return measured;
  };
  return running('reconciler', (reconciler) =>
    running('manager-book', (manager) =>
      running('custodian-book', (custodian) => measure(reconciler, [reconciler.pid, manager.pid, custodian.pid])),
    ),
  );
}

export const clusterRow: Row = async (settings) => {
  const fund = await busyWeek(settings);
  const { reports } = await replay(fund);
  const stack = await startStack();
  try {
    await checkDurable(stack.postgres.url('postgres'));
    let run = 0;
    const bare = () => bareConsumer(stack, `bare-${run++}`, fund);
    // A broker that has not yet compiled its code would slow the baseline alone.
    await bare();
    const [baselines, clusters] = await alternating(settings.runs ?? 3, bare, () =>
      services(stack, `cluster-${run++}`, fund, reports, settings.profiles),
    );
    const beside = (key: 'seconds' | 'cpuSeconds') => ({
      figure: median(clusters, key),
      baseline: { name: 'a bare consumer', figure: median(baselines, key) },
    });
    return [
      { work: `${count(fund.events)} events`, unit: 's', ...beside('seconds'), target: 3 },
      { work: "CPU time, Node's alone", unit: 's', ...beside('cpuSeconds') },
    ];
  } finally {
    await stack.stop();
  }
};
