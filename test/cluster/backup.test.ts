import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDemo } from '../../services/cli/demo/generate';
import { runBooks } from '../core/run-books';
import { twinbook } from '../service/command';
import { at, clientOf, eventually, overHttp, scratchFolder, startEmbedded } from '../service/harness';
import { SERVICES, startCluster } from '../stack/cluster';
import { startStack } from '../stack/stack';
import { databaseVariables } from './database-variables';

const [{ terms, manager, custodian }] = generateDemo({ funds: 1, days: 6, orders: 10, faults: 4 });
const SIDES = { manager, custodian };

test('a fund moves from the embedded store to a cluster, is backed up, and is restored to another', async () => {
  const { reports } = await runBooks({ terms, manager, custodian });
  const scratch = scratchFolder();
  const [stack, embedded] = await Promise.all([startStack(), startEmbedded({ nowMs: at('2026-12-01', '10:00') })]);
  const clusters = [];
  const succeeds = async (args, variables?) => {
    const run = await twinbook(args, variables);
    // A command says what it is doing once it has taken some seconds.
    expect({ ...run, stderr: run.stderr.replace(/^Verifying .*\n/gm, '') }).toMatchObject({ status: 0, stderr: '' });
    return run.stdout;
  };
  /** Sends both feeds up to a day, repeats and all, and waits for its report. */
  const reach = async (client, { date, bridge, breaks }) => {
    for (const [side, events] of Object.entries(SIDES))
      await client.events(
        side,
        events.filter((event) => event.date <= date),
      );
    const report = await eventually(() => client.get(`/v1/funds/${terms.fund}/days/${date}`), 60_000);
    expect(report).toMatchObject(JSON.parse(JSON.stringify({ bridge, breaks })));
  };
  const restoredCluster = async (prefix, args) => {
    const cluster = await startCluster(stack, { instances: 0, prefix });
    clusters.push(cluster);
    await succeeds(['restore', '--cluster', ...args], databaseVariables(cluster.databases));
    await Promise.all(SERVICES.map((service) => cluster.add(service)));
    return { ...cluster, admin: clientOf(overHttp(cluster.urlFor), cluster.adminToken) };
  };

  try {
    await embedded.admin.put(`/v1/funds/${terms.fund}/terms`, terms);
    const { token } = await embedded.admin.addUser('desk', 'manager-operator');
    const suspend = (client, from) =>
      client.as(token).post(`/v1/funds/${terms.fund}/approvals`, { kind: 'suspend', from, reason: 'r' });
    await reach(embedded.admin, reports[1]);
    await suspend(embedded.admin, '2030-01-01');
    const heads = join(scratch, 'heads.json');
    writeFileSync(heads, await succeeds(['verify', '--data', embedded.folder, '--json']));

    const first = await restoredCluster('moved', ['--from', embedded.folder]);
    await reach(first.admin, reports[3]);
    expect(await suspend(first.admin, '2030-01-02')).toMatchObject({ id: 2 });
    const backup = join(scratch, 'backup');
    await succeeds(['backup', '--cluster', '--out', backup], databaseVariables(first.databases));
    await succeeds(['verify', '--data', backup, '--heads', heads]);
    await first.stop();

    const second = await restoredCluster('restored', ['--from', backup, '--new-topics']);
    await reach(second.admin, reports[5]);
    await eventually(async () => {
      const published = await second.admin.all('/v1/audit?kind=nav.published');
      expect(published.map(({ subject }) => subject).sort()).toEqual(reports.map(({ date }) => date));
    });
    await succeeds(['verify', '--cluster', '--heads', heads], databaseVariables(second.databases));
  } finally {
    await Promise.all([embedded.stop(), ...clusters.map((cluster) => cluster.stop())]);
    await stack.stop();
    rmSync(scratch, { recursive: true });
  }
}, 300_000);
