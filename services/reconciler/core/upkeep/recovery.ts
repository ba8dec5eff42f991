import { SIDES } from '../../../../contracts/primitives';
import { daysTopic, eventsTopic } from '../../../../contracts/topics/messages';
import { lossesIn } from '../../../../shared/platform/bus/losses';
import type { Recovery } from '../../../../shared/platform/bus/resending';
import type { Environment } from '../../../../shared/platform/runtime/environment';
import { lockSettings, resendSettings } from '../../../../shared/platform/settings/settings';
import { serviceTables } from '../../../../shared/platform/store/retype';
import { type Condition, NOTICE_MS, setCondition } from '../alerts/conditions';
import { fundTransaction } from '../context/reconciler';
import { NO_FUND, type ReconcilerTables } from '../schema/tables';
import { markDue } from '../storage/funds';
import { resendToBooks } from './resend';

/** The reconciler has its days from the books, and can send them every setting and correction again. */
export const reconcilerRecovery = (env: Environment): Recovery => ({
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
    await resendToBooks(serviceTables(tx), env.now);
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
    const details = (await lossesIn(tx)).map(({ text }) => text);
    const condition: Condition = {
      fund: NO_FUND,
      bundle: 'instructions-lost',
      severity: 'critical',
      reasons: ['instruction-unreadable'],
      title: 'Instructions were lost from their topic; check with the manager before paying any',
      details,
    };
    await setCondition(
      fundTransaction(serviceTables(tx), env, NO_FUND),
      'instructions-lost',
      details.length > 0 ? condition : undefined,
    );
  },
});
