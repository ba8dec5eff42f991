import { daysTopic, eventsTopic } from '../../contracts/messages';
import { SIDES } from '../../contracts/primitives';
import { lossesIn } from '../../shared/bus/losses';
import type { Recovery } from '../../shared/bus/resending';
import { type Environment, own } from '../../shared/service/service';
import { lockSettings, resendSettings } from '../../shared/service/settings';
import { type Condition, NOTICE_MS, setCondition } from './alerts/conditions';
import { markDue } from './funds';
import { workOn } from './reconciler';
import { resendToBooks } from './resend';
import { NO_FUND, type ReconcilerTables } from './tables';

/** The reconciler has its days from the books, and can send them every setting and correction again. */
export const reconcilerRecovery = (env: Environment): Recovery => ({
  asksOn: new Map(SIDES.map((side) => [daysTopic(side), 'settings'])),
  held: (tx, topic) =>
    own<ReconcilerTables>(tx)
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
    await resendToBooks(own(tx), env.now);
    if (!wasCut) return;
    const work = workOn(own(tx), env, NO_FUND);
    await setCondition(work, `replaced ${topic}`, {
      fund: NO_FUND,
      bundle: `replaced ${topic}`,
      severity: 'critical',
      reasons: ['topic-replaced'],
      title: `The topic ${topic} was made anew or cut back`,
      details: [
        'What it held unread is gone, and no one can tell what that was. Have the feed send its recent events again.',
      ],
      untilMs: work.nowMs + NOTICE_MS,
    });
    await markDue(work);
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
    await setCondition(workOn(own(tx), env, NO_FUND), 'instructions-lost', details.length > 0 ? condition : undefined);
  },
});
