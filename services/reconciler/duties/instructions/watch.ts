import { workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { dateIn, momentIn } from '../../../../shared/base/zone';
import { setCondition, setConditions } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { keptUntil, shareOut } from './actions/allocate-cash';
import { deskRow } from './actions/follow-payments';
import { followCalendar } from './actions/redate';
import { forecastTroubles, receiptTrouble } from './alerts/cash-alerts';
import { conditionOf, instructionTroubles } from './alerts/instruction-alerts';
import { awaitedOn, bodiesOf, instructionsOf } from './storage/instructions';
import { outlookOf } from './storage/read-cash-forecast';
import { openDesk } from './storage/read-cash-position';
import { heldReceipts } from './storage/receipts';

/** All that follows for a fund's instructions and cash from a new day or from the time. Returns when to look again. */
export async function watchDesk(tx: FundTransaction, { row, rules }: FundView): Promise<number> {
  const { fund, nowMs } = tx;
  if (!rules.terms.latest.instructions && !(await deskRow(tx, fund))) return NEVER;
  const desk = await openDesk(tx);
  const { today, timeZone, calendar, settings } = desk;
  // A change can have days reconciled again, and that comes first.
  if (await shareOut(tx, desk)) return nowMs;

  const stored = instructionsOf(tx, fund);
  const open = [...(await awaitedOn(tx, fund)), ...(await bodiesOf(stored.where('status', '=', 'suspended')))];
  if (await followCalendar(tx, desk, open)) return nowMs;
  const items = [
    ...open,
    ...(await bodiesOf(
      stored.where('status', '=', 'refused').where('changed_at', '>=', momentIn(timeZone, today, '00:00')),
    )),
  ];
  const forecast = desk.restating ? undefined : await outlookOf(tx, desk);
  // History that is being loaded alerts no one.
  const live = forecast && workingDayAfter(calendar, forecast.date) >= dateIn(timeZone, row.since ?? nowMs);
  const troubles = [
    ...items.flatMap((item) => instructionTroubles(desk, item)),
    ...(await heldReceipts(tx, fund, desk.state?.date)).map((receipt) => receiptTrouble(fund, receipt)),
    ...(live ? forecastTroubles(desk, forecast) : []),
  ];

  const wanted = new Map(troubles.map((trouble) => [trouble[0], conditionOf(fund, trouble)]));
  // While the book restates, nothing is known to be mended.
  if (desk.restating) for (const [subject, condition] of wanted) await setCondition(tx, subject, condition);
  else await setConditions(tx, 'desk/', wanted);

  const moments = [
    ...items.map((item) => (item.status === 'kept' ? keptUntil(desk, item) : Date.parse(item.dueAt ?? ''))),
    ...[settings.shortfall.fundBy, settings.registrarCashBy].map((time) => momentIn(timeZone, today, time)),
  ];
  return moments.reduce((first, ms) => (ms > nowMs && ms < first ? ms : first), NEVER);
}
