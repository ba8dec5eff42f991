import { GATHER_MS } from '../../services/reconciler/core/alerts/conditions';
import { TUE } from '../core/small-fund';
import { at, startEmbedded } from './harness';
import { startPager } from './pager';

/** The single process with a pager, and an operator of each side. */
export async function startOnCall(nowMs = at(TUE, '16:00'), more = {}) {
  const pager = await startPager();
  const service = await startEmbedded({ nowMs, settings: { channels: [pager.channel('on-call')] }, ...more });
  const { admin } = service;
  const asker = await admin.addUser('asker', 'manager-operator');
  const approver = await admin.addUser('approver', 'custodian-operator');
  const gather = () => service.advance(GATHER_MS);
  const ask = (change, fund = 'F1') =>
    asker.call('POST', `/v1/funds/${fund}/approvals`, { reason: 'As agreed', ...change });
  return {
    service,
    admin,
    pager,
    gather,
    ask,
    agree: async (change, fund?) => approver.post(`/v1/approvals/${(await ask(change, fund)).body.id}/approve`, {}),
    heard: () => pager.heard.map(({ status, severity, reasons }) => `${status} ${severity} ${reasons}`),
    async toBoth(events) {
      for (const side of ['manager', 'custodian']) await admin.events(side, events);
    },
    async passTime(date, time) {
      await service.setClock(at(date, time));
      await gather();
    },
    firing: () => admin.all('/v1/alerts?status=firing'),
    /** The states that have a fund in them. */
    counts: async () =>
      Object.fromEntries(
        (await admin.get('/v1/overview')).funds.flatMap(({ state, count }) => (count ? [[state, count]] : [])),
      ),
    async stop() {
      await service.stop();
      pager.stop();
    },
  };
}
