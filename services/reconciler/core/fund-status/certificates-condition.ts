import { addDays } from '../../../../shared/accounting/calendar/date';
import { deadlinesOf } from '../../../../shared/accounting/terms/deadlines';
import { termsAt } from '../../../../shared/accounting/terms/rules';
import { countsCertificates, isCountDue } from '../../engine/evidence/certificates';
import { type FundView, isLive } from '../context/fund-view';
import type { Db } from '../context/reconciler';
import type { Condition } from '../storage/bodies';
import { BODIES } from '../storage/bodies';

/** No cadence leaves longer than this between two counts, holidays included. */
const LONGEST_GAP_DAYS = 45;

/** Alerts on the latest due day that both books have closed, until a count of that day or a later one is recorded. */
export async function uncountedCertificates(
  { db }: Db,
  { row, books, rules }: FundView,
): Promise<Condition | undefined> {
  const { fund } = row;
  const [through] = [books.manager.closed_through, books.custodian.closed_through].sort();
  if (!through || !termsAt(rules, through).cadence?.certificates) return undefined;
  const recent = Array.from({ length: LONGEST_GAP_DAYS }, (_, back) => addDays(through, -back));
  const date = recent.find((day) => isCountDue(rules, day));
  if (!date || !isLive(row, deadlinesOf(rules, date))) return undefined;
  const reported = db.selectFrom('days').select('date').where('fund', '=', fund).where('date', '=', date);
  if (!(await reported.executeTakeFirst())) return undefined;
  const counts = db
    .selectFrom('facts')
    .innerJoin('uploads', 'uploads.id', 'facts.upload')
    .select('facts.body')
    .where('facts.fund', '=', fund)
    .where('facts.date', '>=', date)
    .where('uploads.options', 'like', '%"source":"count"%');
  for (const { body } of await counts.execute())
    if ((await BODIES.facts.body.read(body)).some(countsCertificates)) return undefined;
  return {
    fund,
    date,
    bundle: `certificates/${date}`,
    sharedTitle: `${date}: physical certificates were not counted`,
    severity: 'warning',
    reasons: ['certificates-unchecked'],
    title: `${fund} ${date}: physical certificates were not counted`,
    details: [`Record the count with POST /v1/funds/${fund}/counts. If none are held, give an empty "positions".`],
  };
}
