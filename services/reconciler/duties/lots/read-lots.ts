import { setImmediate } from 'node:timers/promises';
import type { CheckedLot, LotEstimate, OpenLot } from '../../../../contracts/events/lots';
import { routineOf } from '../../../../contracts/terms/terms';
import { datesNeeded } from '../../../../shared/accounting/lots/lot-facts';
import { checkLotDates } from '../../../../shared/accounting/lots/lot-records';
import { classMark } from '../../../../shared/accounting/lots/marks';
import { settleLot } from '../../../../shared/accounting/lots/settle-lot';
import { workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { conflict, found } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import type { Db } from '../../core/context/reconciler';
import { closedDay } from '../../core/storage/book-days';
import { storedCarries } from '../../core/storage/carries';
import { requireRules } from '../../core/storage/funds';
import { dayRow } from '../../core/storage/reports';
import { checkRedemptions, datesFor, redemptionsOf } from './check-lots';
import { marksFor } from './day-check';

const LOTS_BETWEEN_PAUSES = 500;
const LAST_DATE = '9998-12-31';

interface Selection {
  wanted?: (lot: CheckedLot) => boolean;
  limit?: number;
}

/** A day can have tens of thousands of lots, so other requests get their turn meanwhile. */
async function selectLots(lots: Iterable<CheckedLot>, { wanted, limit }: Selection = {}): Promise<CheckedLot[]> {
  const kept: CheckedLot[] = [];
  let seen = 0;
  for (const lot of lots) {
    if ((!wanted || wanted(lot)) && kept.push(lot) === limit) break;
    if (++seen % LOTS_BETWEEN_PAUSES === 0) await setImmediate();
  }
  return kept;
}

/** The lots of a day, those that agree included, as the day's latest report saw them. */
export async function lotsOfDay(db: Db, fund: string, date: string, selection?: Selection) {
  const row = await dayRow(db, fund, date);
  const version = found(row?.version ?? undefined, `there is no report of ${fund} for ${date}`);
  const [manager, custodian] = [
    await closedDay(db, fund, 'manager', date),
    await closedDay(db, fund, 'custodian', date),
  ];
  if (row?.stale || !manager || !custodian) throw conflict('stale', `${date} is being restated; ask again shortly`);
  const rules = await requireRules(db, fund);
  const redemptions = redemptionsOf({ manager, custodian }, rules);
  const markOn = await marksFor(storedCarries(db, fund), datesFor(redemptions, rules));
  return { version, lots: await selectLots(checkRedemptions(redemptions, markOn, rules), selection) };
}

/** What a lot would be charged and refunded, were it redeemed at the NAV of the last day reconciled up to `date`. */
export async function estimateLot(
  db: Db,
  fund: string,
  { date, class: id, ...lot }: OpenLot & { class: string; date?: string },
): Promise<LotEstimate> {
  const rules = await requireRules(db, fund);
  const mark = found(
    (await storedCarries(db, fund).carryOn(date ?? LAST_DATE))?.mark,
    `${fund} has no reconciled day${date ? ` up to ${date}` : ''} under terms with a floating fee or a service fee refund`,
  );
  if (!classMark(mark, id)) throw new InputError('class-unknown', `${fund} has no class ${quoted(id)}`, 'class');
  const dealDate = mark.date;
  const confirmDate = workingDayAfter(
    rules.calendar,
    dealDate,
    routineOf(rules.terms.on(dealDate)).confirmationLagDays,
  );
  checkLotDates(lot, confirmDate, 'request-invalid');
  const exit = { class: id, date: confirmDate, dealDate };
  return {
    dealDate,
    confirmDate,
    ...settleLot(lot, exit, await marksFor(storedCarries(db, fund), datesNeeded(lot, exit, rules)), rules),
  };
}
