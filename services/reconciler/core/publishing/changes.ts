import type { DayReport } from '../../../../contracts/reports/report';
import { disputedFigures } from '../../../../contracts/reports/stated-figures';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { toFree } from '../context/approver';
import type { Approved, ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import type { Suspension } from '../storage/bodies';
import { BODIES } from '../storage/bodies';
import { closedState } from '../storage/book-days';
import { fundRow, requireRules, suspensionsOf } from '../storage/funds';
import { currentReport, dayRow } from '../storage/reports';
import { maySuspend } from './day-condition';
import { publishedOf } from './day-status';
import { publish, requireDateHasCome } from './publish';

async function requireState(tx: FundTransaction, date: string, wanted: 'pending' | 'held'): Promise<void> {
  const state = (await dayRow(tx, tx.fund, date))?.state;
  if (state !== wanted) throw conflict('wrong-state', `${date} of ${tx.fund} is ${state ?? 'not due'}, not ${wanted}`);
}

const isDisputed = (report: DayReport): boolean =>
  report.outcome === 'manager-prevailed' || disputedFigures(report).length > 0;

const publishAs =
  (basis: 'declared' | 'released') =>
  async (tx: FundTransaction, { date }: { date: string }, { by }: Approved) =>
    publish(tx, await requireRules(tx, tx.fund), date, {
      basis,
      by,
      current: await currentReport(tx, tx.fund, date),
    });

export const declareUnresolvable: ChangeKind<ChangeOf<'declare-unresolvable'>> = {
  async check(tx, { date }) {
    requireDateHasCome(tx, await requireRules(tx, tx.fund), date);
    await requireState(tx, date, 'pending');
    const current = await currentReport(tx, tx.fund, date);
    if (!current)
      throw conflict('wrong-state', `${date} has no report yet, so there is no difference to declare unresolvable`);
    if (!isDisputed(current.report))
      throw conflict('wrong-state', `the unit NAVs of ${date} are equal; ask for a release, or to suspend valuation`);
    return { subject: date, basis: current.digest };
  },
  apply: publishAs('declared'),
};

export const release: ChangeKind<ChangeOf<'release'>> = {
  async check(tx, { date }) {
    requireDateHasCome(tx, await requireRules(tx, tx.fund), date);
    const current = await currentReport(tx, tx.fund, date);
    // Equal NAVs that wait only for a decision on suspension can be let go before the deadline.
    const undecided = current && maySuspend(current.report) && !isDisputed(current.report);
    const pending = undecided && (await dayRow(tx, tx.fund, date))?.state === 'pending';
    if (!pending) await requireState(tx, date, 'held');
    const manager = await closedState(tx, tx.fund, 'manager', date);
    if (!manager)
      throw conflict('wrong-state', `the manager's book has not closed ${date}, so there is no NAV to release`);
    return { subject: date, basis: manager.digest };
  },
  apply: publishAs('released'),
};

/** Suspending and resuming both rewrite the fund's list of suspensions. */
function suspension(change: (list: Suspension[], from: string) => Suspension[]): ChangeKind<{ from: string }> {
  const changed = async (tx: FundTransaction, from: string) => change(suspensionsOf(await fundRow(tx, tx.fund)), from);
  return {
    check: async (tx, { from }) => ({ subject: from, basis: JSON.stringify(await changed(tx, from)) }),
    async apply(tx, { from }) {
      const suspensions = BODIES.funds.suspensions.write(await changed(tx, from));
      await tx.db.updateTable('funds').set({ suspensions }).where('fund', '=', tx.fund).execute();
    },
  };
}

export function suspendedFrom(list: Suspension[], from: string): Suspension[] {
  const open = list.find(({ until }) => !until);
  if (open) throw conflict('wrong-state', `valuation is suspended already, since ${open.from}`);
  return [...list, { from }];
}

export function resumedFrom(list: Suspension[], from: string): Suspension[] {
  if (list.every(({ until }) => until)) throw conflict('wrong-state', 'valuation is not suspended');
  return list.map((item) => ({ until: from, ...item }));
}

export const suspend = suspension(suspendedFrom);
export const resume = suspension(resumedFrom);

/** One mistake is often in the NAVs of many days. */
async function restatedDays({ db, fund }: FundTransaction, { date, through = date }: ChangeOf<'attribute-error'>) {
  const days = db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '>=', date);
  const rows = await days.where('date', '<=', through).orderBy('date').execute();
  return rows.filter((day) => publishedOf(day)?.restatements);
}

export const attributeError: ChangeKind<ChangeOf<'attribute-error'>> = {
  async check(tx, change) {
    const { date, through = date } = change;
    if (through < date) throw new InputError('request-invalid', `through is ${through}, which is before ${date}`);
    const days = await restatedDays(tx, change);
    if (days[0]?.date !== date) throw conflict('wrong-state', `${date} of ${tx.fund} has not been restated`);
    return {
      subject: date,
      basis: days.map((day) => `${publishedOf(day)?.restatements} ${day.error_cause}`).join(),
      acrossSides: await toFree(tx, change.cause === 'manager-data' ? 'custodian' : 'manager'),
    };
  },
  async apply(tx, change, { id }) {
    const { cause } = change;
    for (const { fund, date } of await restatedDays(tx, change)) {
      const day = tx.db.updateTable('days').where('fund', '=', fund).where('date', '=', date);
      await day.set({ error_cause: cause, error_since: null }).execute();
      await record(tx, 'error.attributed', date, { approval: id, cause });
    }
  },
};
