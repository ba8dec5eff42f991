import type { TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, SIDES } from '../../../../contracts/primitives';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { unpack } from '../../../../shared/platform/store/packing';
import type { Carry } from '../../engine/day/carry';
import { DayContext, type Days } from '../../engine/day/finding';
import { withCertificates } from '../../engine/evidence/certificates';
import type { Fact, Filed } from '../../engine/evidence/facts';
import { NO_EVIDENCE } from '../../engine/evidence/verdicts';
import { weighEvidence } from '../../engine/evidence/weigh';
import type { Reconciled } from '../../engine/reconcile-day';
import type { Db } from '../context/reconciler';
import { closedDay, standingDays } from '../storage/book-days';
import { withDefinitions } from '../storage/markets';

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
