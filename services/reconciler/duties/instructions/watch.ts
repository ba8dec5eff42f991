import { workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { dateIn, momentIn } from '../../../../shared/base/zone';
import { setCondition, setConditions } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { allocateCash, keptUntil } from './actions/allocate-cash';
import { prepareContext } from './actions/prepare-context';
import { redateInstructions } from './actions/redate';
import { conditionOf, WATCHED_PREFIX } from './alerts/alert-draft';
import { forecastAlerts, heldReceiptAlert } from './alerts/cash-alerts';
import { instructionAlerts } from './alerts/instruction-alerts';
import { awaitedOn, instructionsOf, readInstructions } from './storage/instructions';
import { paymentSearchOf } from './storage/payment-search';
import { readCashForecast } from './storage/read-cash-forecast';
import { heldReceipts } from './storage/receipts';

/**
 * Allocates cash, updates due dates and sets the alerts, after a new close or as time passes. Returns when to be called
 * again.
 */
export async function watchInstructions(tx: FundTransaction, { row, rules }: FundView): Promise<number> {
  const { fund, nowMs } = tx;
  if (!rules.terms.latest.instructions && !(await paymentSearchOf(tx, fund))) return NEVER;
  const context = await prepareContext(tx);
  const { today, timeZone, calendar, settings } = context;
  // A change may send days back to be reconciled, and that must happen before the alerts are set.
  if (await allocateCash(tx, context)) return nowMs;

  const stored = instructionsOf(tx, fund);
  const open = [...(await awaitedOn(tx, fund)), ...(await readInstructions(stored.where('status', '=', 'suspended')))];
  if (await redateInstructions(tx, context, open)) return nowMs;
  const items = [
    ...open,
    ...(await readInstructions(
      stored.where('status', '=', 'refused').where('changed_at', '>=', momentIn(timeZone, today, '00:00')),
    )),
  ];
  const forecast = context.restating ? undefined : await readCashForecast(tx, context);
  // History that is being loaded alerts no one.
  const live = forecast && workingDayAfter(calendar, forecast.date) >= dateIn(timeZone, row.since ?? nowMs);
  const drafts = [
    ...items.flatMap((item) => instructionAlerts(context, item)),
    ...(await heldReceipts(tx, fund, context.state?.date)).map((receipt) => heldReceiptAlert(fund, receipt)),
    ...(live ? forecastAlerts(context, forecast) : []),
  ];

  const wanted = new Map(drafts.map((draft) => [draft.subject, conditionOf(fund, draft)]));
  // While the book restates, alerts are raised but not cleared, since there is no forecast to clear them by.
  if (context.restating) for (const [subject, condition] of wanted) await setCondition(tx, subject, condition);
  else await setConditions(tx, WATCHED_PREFIX, wanted);

  const moments = [
    ...items.map((item) => (item.status === 'kept' ? keptUntil(context, item) : Date.parse(item.dueAt ?? ''))),
    ...[settings.shortfall.fundBy, settings.registrarCashBy].map((time) => momentIn(timeZone, today, time)),
  ];
  return moments.reduce((first, ms) => (ms > nowMs && ms < first ? ms : first), NEVER);
}
