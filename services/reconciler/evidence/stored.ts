import { type BothSides, SIDES } from '../../../contracts/primitives';
import type { TradeRecord } from '../../../contracts/records';
import { unpack } from '../../../shared/store/packing';
import type { Rules } from '../../../shared/terms/rules';
import type { Carry } from '../day/carry';
import { DayContext, type Days } from '../day/finding';
import type { Reconciled } from '../day/reconcile-day';
import { closedDay, standingDays } from '../following/book-days';
import { withDefinitions } from '../following/markets';
import type { Db } from '../reconciler';
import { withCertificates } from './certificates';
import type { Fact, Filed } from './facts';
import { NO_EVIDENCE } from './hearing';
import { weighEvidence } from './weigh';

/** No market that a fund trades on takes longer to settle. */
const DAYS_TO_SETTLE = 5;

/** A reconciled day with the evidence for it weighed. */
export async function withEvidence(
  db: Db,
  rules: Rules,
  before: Carry,
  days: Days,
  reconciled: Reconciled,
): Promise<Reconciled> {
  const { fund, date } = days.manager;
  const filed = db.db.selectFrom('facts').selectAll().where('fund', '=', fund);
  const rows = await filed
    .where('date', '>', before.date)
    .where('date', '<=', date)
    .orderBy('upload')
    .orderBy('date')
    .execute();
  if (rows.length === 0 && !before.evidence)
    return { ...reconciled, report: withCertificates(reconciled.report, [], rules) };
  const facts: Filed[] = [];
  for (const { upload, body } of rows) for (const fact of await unpack<Fact[]>(body)) facts.push({ ...fact, upload });

  const unsettled: BothSides<TradeRecord[]> = { manager: [], custodian: [] };
  for (const side of facts.some((fact) => fact.kind === 'holdings' && fact.settled) ? SIDES : []) {
    const earlier = standingDays(db, fund, side).select('date').where('date', '<', date).orderBy('date', 'desc');
    const trades = [days[side].records.trades];
    for (const day of await earlier.limit(DAYS_TO_SETTLE).execute()) {
      trades.push((await closedDay(db, fund, side, day.date))?.records.trades ?? []);
    }
    unsettled[side] = trades.flat().filter(({ settleDate }) => settleDate > date);
  }
  // A statement can name any security.
  const described = { ...days };
  for (const side of facts.some(({ kind }) => kind === 'holdings') ? SIDES : [])
    described[side] = { ...days[side], state: await withDefinitions(db, days[side].state) };
  const context = new DayContext(before, described, rules.terms.on(date));
  const evidence = { facts, unsettled, before: before.evidence ?? NO_EVIDENCE };
  const { report, carried } = weighEvidence(context, reconciled.report, evidence, rules);
  return {
    ...reconciled,
    report: withCertificates(report, facts, rules),
    carry: { ...reconciled.carry, evidence: carried },
  };
}
