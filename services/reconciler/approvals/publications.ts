import { conflict } from '../../../shared/http/problem';
import { InputError } from '../../../shared/input/input-error';
import { maySuspend } from '../alerts/day-condition';
import { record } from '../audit';
import { closedState } from '../following/book-days';
import { currentReport, dayRow } from '../following/reports';
import { fundRow, requireRules, type Suspension, suspensionsOf } from '../funds';
import { publishedOf } from '../publishing/day-status';
import { publish, requireDateHasCome } from '../publishing/publish';
import type { Work } from '../reconciler';
import type { Approved, ChangeKind, ChangeOf } from './kind';
import { toFree } from './sides';

async function requireState(work: Work, date: string, wanted: 'pending' | 'held'): Promise<void> {
  const state = (await dayRow(work, work.fund, date))?.state;
  if (state !== wanted)
    throw conflict('wrong-state', `${date} of ${work.fund} is ${state ?? 'not due'}, not ${wanted}`);
}

const publishAs =
  (basis: 'declared' | 'released') =>
  async (work: Work, { date }: { date: string }, { by }: Approved) =>
    publish(work, await requireRules(work, work.fund), date, {
      basis,
      by,
      current: await currentReport(work, work.fund, date),
    });

export const declareUnresolvable: ChangeKind<ChangeOf<'declare-unresolvable'>> = {
  async check(work, { date }) {
    requireDateHasCome(work, await requireRules(work, work.fund), date);
    await requireState(work, date, 'pending');
    const current = await currentReport(work, work.fund, date);
    if (!current)
      throw conflict('wrong-state', `${date} has no report yet, so there is no difference to declare unresolvable`);
    if (current.report.outcome !== 'manager-prevailed')
      throw conflict('wrong-state', `the unit NAVs of ${date} are equal; ask for a release, or to suspend valuation`);
    return { subject: date, basis: current.digest };
  },
  apply: publishAs('declared'),
};

export const release: ChangeKind<ChangeOf<'release'>> = {
  async check(work, { date }) {
    requireDateHasCome(work, await requireRules(work, work.fund), date);
    const current = await currentReport(work, work.fund, date);
    // Equal NAVs that wait only for a decision on suspension can be let go before the deadline.
    const undecided = current && maySuspend(current.report) && current.report.outcome !== 'manager-prevailed';
    const pending = undecided && (await dayRow(work, work.fund, date))?.state === 'pending';
    if (!pending) await requireState(work, date, 'held');
    const manager = await closedState(work, work.fund, 'manager', date);
    if (!manager)
      throw conflict('wrong-state', `the manager's book has not closed ${date}, so there is no NAV to release`);
    return { subject: date, basis: manager.digest };
  },
  apply: publishAs('released'),
};

/** Suspending and resuming both rewrite the fund's list of suspensions. */
function suspension(change: (list: Suspension[], from: string) => Suspension[]): ChangeKind<{ from: string }> {
  const changed = async (work: Work, from: string) => change(suspensionsOf(await fundRow(work, work.fund)), from);
  return {
    check: async (work, { from }) => ({ subject: from, basis: JSON.stringify(await changed(work, from)) }),
    async apply(work, { from }) {
      const suspensions = JSON.stringify(await changed(work, from));
      await work.db.updateTable('funds').set({ suspensions }).where('fund', '=', work.fund).execute();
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
async function restatedDays({ db, fund }: Work, { date, through = date }: ChangeOf<'attribute-error'>) {
  const days = db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '>=', date);
  const rows = await days.where('date', '<=', through).orderBy('date').execute();
  return rows.filter((day) => publishedOf(day)?.restatements);
}

export const attributeError: ChangeKind<ChangeOf<'attribute-error'>> = {
  async check(work, change) {
    const { date, through = date } = change;
    if (through < date) throw new InputError('request-invalid', `through is ${through}, which is before ${date}`);
    const days = await restatedDays(work, change);
    if (days[0]?.date !== date) throw conflict('wrong-state', `${date} of ${work.fund} has not been restated`);
    return {
      subject: date,
      basis: days.map((day) => `${publishedOf(day)?.restatements} ${day.error_cause}`).join(),
      acrossSides: await toFree(work, change.cause === 'manager-data' ? 'custodian' : 'manager'),
    };
  },
  async apply(work, change, { id }) {
    const { cause } = change;
    for (const { fund, date } of await restatedDays(work, change)) {
      const day = work.db.updateTable('days').where('fund', '=', fund).where('date', '=', date);
      await day.set({ error_cause: cause, error_since: null }).execute();
      await record(work, 'error.attributed', date, { approval: id, cause });
    }
  },
};
