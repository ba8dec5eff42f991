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
  async apply(tx, { date }) {
    const { db, fund } = tx;
    await db
      .updateTable('over_ceiling')
      .set({ allowed: 1 })
      .where((eb) => eb.and({ fund, date }))
      .execute();
    await record(tx, 'ceiling.allowed', SUBJECT, { date });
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

  async rewind(tx, date) {
    const later = tx.db.deleteFrom('over_ceiling').where('fund', '=', tx.fund).where('date', '>', date);
    for (const row of await later.returning('date').execute()) await record(tx, 'ceiling.rewound', SUBJECT, row);
  },

  // What the table should hold is worked out from the chain alone, so a changed, added or removed row all show.
  async verify(reader, fund) {
    const recorded = new Map();
    for (const { kind, detail } of await entriesOf(
      reader,
      { fund },
      'ceiling.passed',
      'ceiling.allowed',
      'ceiling.rewound',
    )) {
      if (kind === 'ceiling.passed') recorded.set(detail.date, detail.netAssets);
      if (kind === 'ceiling.allowed') recorded.set(detail.date, `${recorded.get(detail.date)} allowed`);
      if (kind === 'ceiling.rewound') recorded.delete(detail.date);
    }
    const rows = await daysOverCeiling(reader, fund).execute();
    const held = rows.map(({ date, net_assets, allowed }) => [date, allowed ? `${net_assets} allowed` : net_assets]);
    requireRecorded('the size of', recorded, new Map(held));
  },

  dossier: async (reader, { fund, date }) => ({
    sections: { ceiling: await daysOverCeiling(reader, fund).where('date', '=', date).execute() },
    subjects: [SUBJECT],
  }),
};
