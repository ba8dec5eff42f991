import type { DayReport } from '../../../../contracts/reports/report';
import { disputedFigures } from '../../../../contracts/reports/stated-figures';
import { conflict } from '../../../../shared/base/domain-error';
import type { Approved, ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { closedState } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { currentReport, dayRow } from '../storage/reports';
import { maySuspend } from './day-condition';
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
