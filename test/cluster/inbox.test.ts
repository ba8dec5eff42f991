import { rmSync } from 'node:fs';
import { zipSync } from 'fflate';
import { termsOf } from '../../services/cli/demo/tables/model';
import { scratchFolder } from '../service/harness';
import { daysFor, dropInto, fileFor, postFiles } from '../service/inbox-rig';
import { startStack } from '../stack/stack';
import { soon, startRig } from './cluster-rig';

test('two reconcilers on one folder take each file once, though one is killed', async () => {
  const inbox = scratchFolder();
  const stack = await startStack();
  let rig;
  try {
    rig = await startRig(stack, { variables: { TWINBOOK_INBOX: inbox, TWINBOOK_INBOX_QUIET_MS: '200' } });
    await rig.add('reconciler');
    const count = async (from) => Number((await rig.query('reconciler', `select count(*) from ${from}`))[0].count);
    const funds = Array.from({ length: 20 }, () => daysFor().slice(0, 3));
    const drop = (days) => {
      for (const day of days) dropInto(inbox, `manager/${day.date}/${day.code}.csv`, fileFor('manager', day));
      const tables = Object.fromEntries(days.map((day) => [`${day.code}.csv`, fileFor('custodian', day)]));
      dropInto(inbox, `custodian/${days[0].date}.zip`, zipSync(tables));
    };

    // The latest day comes first, and before half of the funds have terms.
    for (const [fund] of funds.slice(0, 10)) await rig.api.put(`/v1/funds/${fund.code}/terms`, termsOf(fund));
    drop(funds.map((days) => days[2]));
    await soon(async () => expect(await count("inbox_files where status in ('placed', 'waiting')")).toBe(40));
    expect((await rig.api.get('/v1/overview')).inbox.waiting).toBe(20);
    expect((await rig.api.post('/v1/inbox/unknown-funds', {})).added).toHaveLength(10);

    for (const at of [1, 0]) drop(funds.map((days) => days[at]));
    await soon(async () => expect(await count('inbox_files')).toBeGreaterThan(60));
    await rig.instances.reconciler[0].kill();

    await soon(async () => expect(await count("inbox_files where status = 'placed'")).toBe(120));
    expect([await count('inbox_files'), await count("uploads where status = 'applied'")]).toEqual([123, 120]);
    const { items } = await rig.api.get('/v1/funds');
    expect(items).toHaveLength(20);
    for (const { fund } of items)
      for (const { date } of funds[0].slice(1))
        await soon(async () => {
          const report = await rig.api.get(`/v1/funds/${fund}/days/${date}`);
          expect(report).toMatchObject({ stale: false, bridge: { difference: '0.00' } });
        });

    const asker = await rig.api.addUser('asker', 'manager-operator');
    const { batch } = await postFiles(asker, 'manager', { 'again.csv': fileFor('manager', funds[0][1]) });
    await soon(async () => expect((await rig.api.get(`/v1/inbox/files/${batch}`)).status).toBe('duplicate'));
  } finally {
    await rig?.stop();
    await stack.stop();
    rmSync(inbox, { recursive: true });
  }
}, 600_000);
