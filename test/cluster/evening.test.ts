import { Client } from 'pg';
import pino from 'pino';
import { readSettings } from '../../services/server/environment';
import { start } from '../../services/server/start';
import { KafkaBus } from '../../shared/platform/bus/kafka/bus';
import { TUE } from '../core/small-fund';
import { twinbook } from '../service/command';
import { badEvening } from '../service/evening';
import { forgedBlock, TRADE_BLOCKS } from '../service/event-blocks';
import { at, clientOf, eventually, overHttp } from '../service/harness';
import { startPager } from '../service/pager';
import { SERVICES, startCluster } from '../stack/cluster';
import { startStack } from '../stack/stack';
import { databaseVariables } from './database-variables';

// The services run inside this process so that they can share its clock. Between them is real Kafka, and each has a
// PostgreSQL database. Two reconcilers race for the deadline and for each alert.
test('a wrong trade goes from alert to published NAV, correction, restatement and audit', async () => {
  const [stack, pager] = await Promise.all([startStack(), startPager()]);
  const log = pino({ level: 'silent' });
  let nowMs = at(TUE, '16:00');
  let running = [];
  let bus;
  try {
    const { variables, databases, adminToken } = await startCluster(stack, { instances: 0 });
    const settings = { ...readSettings(variables), channels: [pager.channel('on-call')] };
    const boot = async (service) => {
      const options = { run: { service }, host: '127.0.0.1', port: 0, log, now: () => nowMs, onFirstToken: () => {} };
      return { service, ...(await start({ ...options, settings: { ...settings, databaseUrl: databases[service] } })) };
    };
    running = await Promise.all([...SERVICES, 'reconciler'].map(boot));
    const reconcilers = () => running.filter(({ service }) => service === 'reconciler');
    let turn = 0;
    bus = new KafkaBus(settings.kafka, log);
    for (const { url } of running)
      await eventually(async () => expect((await fetch(`${url}/readyz`)).status).toBe(200));

    const system = {
      admin: clientOf(
        overHttp(() => reconcilers()[turn++ % 2].url),
        adminToken,
      ),
      feed: (side, events) =>
        bus.send(
          events.map((event) => ({
            topic: `twinbook.${side}.events`,
            key: event.fund,
            value: Buffer.from(JSON.stringify(event)),
          })),
        ),
      setClock: (ms) => {
        nowMs = ms;
      },
      async restart() {
        await Promise.all(reconcilers().map(({ stop }) => stop()));
        running = [
          ...running.filter(({ service }) => service !== 'reconciler'),
          ...(await Promise.all(['reconciler', 'reconciler'].map(boot))),
        ];
      },
      verify: () => twinbook(['verify', '--cluster'], databaseVariables(databases)),
      async forgeManagersTrade(from, to) {
        const client = new Client(databases['manager-book']);
        await client.connect();
        const [block] = (await client.query(TRADE_BLOCKS)).rows;
        await client.query(forgedBlock(block, from, to, 'postgres')).finally(() => client.end());
      },
    };
    await badEvening(system, pager);
  } finally {
    await Promise.all([bus?.close(), ...running.map(({ stop }) => stop())]);
    pager.stop();
    await stack.stop();
  }
}, 300_000);
