import { changeRequest } from '../../../contracts/api/change-request';
import { BusinessDate } from '../../../contracts/primitives';
import { setCondition } from '../../../services/reconciler/core/alerts/conditions';
import { dutyChange } from '../../../services/reconciler/core/context/change-kind';
import { NEVER } from '../../../services/reconciler/core/context/duty';
import { entriesOf, record } from '../../../services/reconciler/core/storage/audit';
import { decimal } from '../../../shared/accounting/decimal/decimal';
import { conflict } from '../../../shared/base/domain-error';
import { requireRecorded } from '../../../shared/platform/store/chain';
import { CEILING_TABLES, daysOverCeiling } from './tables';

const CEILING = decimal('1000000');
const SUBJECT = 'ceiling';

const isOver = (days) => decimal(days.manager.state.netAssets) > CEILING;

const allowance = dutyChange(changeRequest('allow-size', { date: BusinessDate }), {
  async check(tx, { date }) {
    const day = await daysOverCeiling(tx, tx.fund).where('date', '=', date).executeTakeFirst();
    if (!day) throw conflict('not-over', `${date} is not over the ceiling`);
    return { subject: SUBJECT, basis: day.net_assets };
  },
  async apply({ db, fund }, { date }) {
    await db
      .updateTable('over_ceiling')
      .set({ allowed: 1 })
      .where((eb) => eb.and({ fund, date }))
      .execute();
  },
  approvers: () => ['custodian-operator'],
});

/** A toy duty. A day with net assets of more than a million alerts on-call, until two people allow it. */
export const ceiling = {
  name: 'ceiling',
  migrations: { 2: CEILING_TABLES },
  routes: () => import('./routes.js'),
  approvals: [allowance],

  dayCheck: {
    load:
      async (_source, { days }) =>
      (day) =>
        isOver(days) ? { ...day, report: { ...day.report, outcome: 'breaks-open' } } : day,
  },

  async afterDay(tx, { days }) {
    if (!isOver(days)) return;
    const { date, netAssets } = days.manager.state;
    await tx.db.insertInto('over_ceiling').values({ fund: tx.fund, date, net_assets: netAssets, allowed: 0 }).execute();
    await record(tx, 'ceiling.passed', SUBJECT, { date, netAssets });
  },

  async watch(tx) {
    const { fund } = tx;
    const days = await daysOverCeiling(tx, fund).where('allowed', '=', 0).execute();
    const condition = {
      fund,
      bundle: `ceiling/${fund}`,
      severity: 'warning',
      reasons: ['over-ceiling'],
      title: `${fund} is over its ceiling`,
      details: days.map(({ date, net_assets }) => `${date}: ${net_assets}`),
    };
    await setCondition(tx, SUBJECT, days.length > 0 ? condition : undefined);
    return NEVER;
  },

  rewind: ({ db, fund }, date) =>
    db.deleteFrom('over_ceiling').where('fund', '=', fund).where('date', '>', date).execute(),

  async verify(reader, fund) {
    const entries = await entriesOf(reader, { fund }, 'ceiling.passed');
    const recorded = new Map(entries.map(({ detail }) => [detail.date, detail.netAssets]));
    const rows = await daysOverCeiling(reader, fund).execute();
    requireRecorded(
      'the size of',
      new Map(rows.map(({ date }) => [date, recorded.get(date)])),
      new Map(rows.map(({ date, net_assets }) => [date, net_assets])),
    );
  },

  dossier: async (reader, { fund, date }) => ({
    sections: { ceiling: await daysOverCeiling(reader, fund).where('date', '=', date).execute() },
    subjects: [SUBJECT],
  }),
};
