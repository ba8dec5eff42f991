import { SIDES } from '../../../../contracts/primitives';
import { daysTopic, eventsTopic } from '../../../../contracts/topics/messages';
import { lossesIn } from '../../../../shared/platform/bus/losses';
import type { Recovery } from '../../../../shared/platform/bus/resending';
import { lockSettings, resendSettings } from '../../../../shared/platform/settings/settings';
import { serviceTables } from '../../../../shared/platform/store/retype';
import { NOTICE_MS, setCondition } from '../alerts/conditions';
import { fundTransaction, type Reconciler } from '../context/reconciler';
import { NO_FUND, type ReconcilerTables } from '../schema/tables';
import { markDue } from '../storage/funds';
import { resendAll } from './resend';

/** The reconciler has its days from the books, and can send them every setting and correction again. */
export const recoveryOf = (env: Pick<Reconciler, 'live' | 'now' | 'duties'>): Recovery => ({
  asksOn: new Map(SIDES.map((side) => [daysTopic(side), 'settings'])),
  held: (tx, topic) =>
    serviceTables<ReconcilerTables>(tx)
      .db.selectFrom('books')
      .select(['fund', 'adopted as digest'])
      .where('side', '=', topic === daysTopic('manager') ? 'manager' : 'custodian')
      .where('adopted', '<>', '')
      .execute(),
  async resend(tx, topic, _held, wasCut) {
    if (topic === 'settings') return resendSettings(tx, env.now());
    if (!SIDES.map(eventsTopic).includes(topic)) return;
    // It gives the settings new stamps too, which must not undo a change that is being made.
    await lockSettings(tx);
    await resendAll(serviceTables(tx), env.now, env.duties);
    if (!wasCut) return;
    const fundTx = fundTransaction(serviceTables(tx), env, NO_FUND);
    await setCondition(fundTx, `replaced ${topic}`, {
      fund: NO_FUND,
      bundle: `replaced ${topic}`,
      severity: 'critical',
      reasons: ['topic-replaced'],
      title: `The topic ${topic} was made anew or cut back`,
      details: [
        'What it held unread is gone, and no one can tell what that was. Have the feed send its recent events again.',
      ],
      untilMs: fundTx.nowMs + NOTICE_MS,
    });
    await markDue(fundTx);
  },
  async onLoss(tx) {
    const losses = (await lossesIn(tx)).map(({ text }) => text);
    for (const { feed } of env.duties) await feed?.afterLoss(fundTransaction(serviceTables(tx), env, NO_FUND), losses);
  },
});
