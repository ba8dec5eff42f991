import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { deliver } from '../../services/reconciler/core/channels/deliver';
import { noticeWith, withReceiver } from '../../services/reconciler/core/channels/receiver.fixture';
import { startComponent } from '../stack/daemon';
import { freePort, LOOPBACK } from '../stack/ports';

function startAlertmanager(port, pagerUrl) {
  return startComponent('Alertmanager', async (folder) => {
    const config = join(folder, 'config.json');
    const route = { receiver: 'pager', group_by: ['alert_id'], group_wait: '100ms', group_interval: '200ms' };
    const receivers = [{ name: 'pager', webhook_configs: [{ url: pagerUrl, send_resolved: true }] }];
    writeFileSync(config, JSON.stringify({ route, receivers }));
    return {
      command: {
        file: 'prometheus-alertmanager',
        args: [
          `--config.file=${config}`,
          `--storage.path=${folder}`,
          `--web.listen-address=${LOOPBACK}:${port}`,
          '--cluster.listen-address=',
        ],
        install: 'apt-get install prometheus-alertmanager',
      },
      port,
      ready: /Listening on/,
      stopSignal: 'KILL',
    };
  });
}

/** Runs a test against an Alertmanager of its own, which pages a loopback receiver. */
const withAlertmanager = (use) => () =>
  withReceiver(
    () => [200],
    async (pagerUrl, pages) => {
      const port = await freePort();
      const url = `http://${LOOPBACK}:${port}`;
      const server = await startAlertmanager(port, pagerUrl);
      const startedAt = new Date().toISOString();
      const send = (changes = {}, { path = '', skewMs = 0 } = {}) => {
        const nowMs = Date.now() + skewMs;
        const notice = noticeWith({ startedAt, changedAt: new Date(nowMs).toISOString(), ...changes });
        return deliver({ name: 'am', kind: 'alertmanager', url: url + path }, notice, { deliveryId: 'd', nowMs });
      };
      const active = async () => (await fetch(`${url}/api/v2/alerts`)).json();
      const paged = () => pages.map(({ body }) => JSON.parse(body)).map(pageText);
      try {
        await use({ server, send, active, paged });
      } finally {
        await server.stop();
      }
    },
  );

const pageText = ({ status, alerts }) =>
  [status, ...alerts.filter((alert) => alert.status === 'firing').map(({ labels }) => labels.severity)].join(' ');

async function until(holds) {
  for (let tries = 0; tries < 200 && !holds(); tries++) await sleep(50);
  expect(holds()).toBe(true);
}

const DELIVERED = { outcome: 'delivered' };

test(
  'an alert stays one through changes of severity, reasons and funds, and resolves',
  withAlertmanager(async ({ send, active, paged }) => {
    for (const [severity, reason, funds] of [
      ['warning', 'nav-difference', ['F1']],
      ['critical', 'deadline-missed', ['F1', 'F2']],
      ['warning', 'manager-prevailed', ['F2']],
    ]) {
      expect(await send({ severity, reasons: [reason], funds })).toEqual(DELIVERED);
      expect(await active()).toMatchObject([
        {
          labels: { alertname: 'Twinbook', alert_id: noticeWith().id, severity },
          annotations: { description: expect.stringContaining(reason) },
          generatorURL: noticeWith().link,
        },
      ]);
      await until(() => paged().at(-1) === `firing ${severity}`);
    }
    expect(await send({ status: 'resolved', severity: 'info' })).toEqual(DELIVERED);
    expect(await active()).toEqual([]);
    await until(() => paged().at(-1) === 'resolved');
    await send();
    expect(await active()).toHaveLength(1);
  }),
);

test(
  'a repeat extends an alert and pages no one again; a resolution ends only its own alert',
  withAlertmanager(async ({ send, active, paged }) => {
    await send();
    const [first] = await active();
    await until(() => paged().length > 0);
    for (let repeat = 0; repeat < 3; repeat++) await sleep(300).then(() => send());
    await sleep(500);
    expect(paged()).toEqual(['firing warning']);
    expect(Date.parse((await active())[0].endsAt)).toBeGreaterThan(Date.parse(first.endsAt));
    await send({ id: 'another' });
    await send({ status: 'resolved' });
    expect(await active()).toMatchObject([{ labels: { alert_id: 'another' } }]);
  }),
);

test(
  'a clock that runs ahead fires no other severity',
  withAlertmanager(async ({ send, active }) => {
    await send({}, { skewMs: 120_000 });
    expect(await active()).toMatchObject([{ labels: { severity: 'warning' } }]);
  }),
);

test(
  'it takes odd and huge notices, and a wrong path is not taken for a delivery',
  withAlertmanager(async ({ send, active }) => {
    const odd = { id: '基金 "1"\n', title: '<!channel>', details: Array(5000).fill('𠮷'.repeat(99)), link: 'no link' };
    expect(await send(odd, { path: '/api/v2/alerts' })).toEqual(DELIVERED);
    expect(await active()).toMatchObject([{ annotations: { summary: 'Twinbook WARNING: ＜!channel＞' } }]);
    expect(await send({}, { path: '/wrong' })).toMatchObject({ outcome: 'rejected' });
  }),
);

test(
  'while it is down the answer is retry, and a repeat brings the alert back',
  withAlertmanager(async ({ server, send, active }) => {
    await send();
    await server.kill();
    expect(await send()).toMatchObject({ outcome: 'retry' });
    await server.start();
    expect(await send()).toEqual(DELIVERED);
    expect(await active()).toHaveLength(1);
  }),
);
