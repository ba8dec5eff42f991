import type { Notice } from '../../../contracts/authorisations';
import { doubtNote } from '../../../contracts/calendar-wording';
import { routineOf } from '../../../contracts/terms';
import { instant, momentIn } from '../../../shared/calendar/zone';
import { conflict, forbidden, found } from '../../../shared/http/problem';
import { InputError } from '../../../shared/input/input-error';
import { requireDistinct } from '../../../shared/input/schema';
import { todayFor } from '../alerts/fund-conditions';
import type { ChangeKind, ChangeOf } from '../approvals/kind';
import { record } from '../audit';
import { requireRules } from '../funds';
import { workingDayAfter } from '../publishing/deadlines';
import type { Db, Work } from '../reconciler';
import { inForce } from './authority';
import { NOTICES_SUBJECT, subjectOfNotice } from './confidential';
import { settingsOn } from './instruction';
import { bodiesOf } from './stored';

const CODE = 'notice-invalid';
const ISSUERS = ['manager-operator', 'administrator'] as const;

export const noticesOf = ({ db }: Db, fund: string): Promise<Notice[]> =>
  bodiesOf<Notice>(db.selectFrom('notices').select('body').where('fund', '=', fund).orderBy('id'));

async function keepNotice(work: Work, notice: Notice, happened: string): Promise<Notice> {
  const body = JSON.stringify(notice);
  await work.db
    .insertInto('notices')
    .values({ fund: work.fund, id: notice.id, body })
    .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet({ body }))
    .execute();
  await record(work, `notice.${happened}`, subjectOfNotice(notice.id), notice);
  work.announce('fund');
  return notice;
}

/** When a notice that is issued now would take effect, leaving the custodian's confirmation aside. */
async function startOf(work: Work, { effectiveDate, effectiveTime }: ChangeOf<'authorisation'>) {
  const rules = await requireRules(work, work.fund);
  const today = todayFor(rules, work.nowMs);
  const { changeDays, needConfirmation } = settingsOn(rules, today).notices;
  const earlier = await noticesOf(work, work.fund);
  const days = inForce(earlier, work.nowMs) ? changeDays : 0;
  const earliest = workingDayAfter(rules.calendar, today, days);
  if (effectiveTime && !effectiveDate) throw new InputError(CODE, 'effectiveTime needs effectiveDate', 'effectiveDate');
  if (effectiveDate && effectiveDate < earliest) {
    const cause = days > 0 ? `a change needs notice of ${days} working day${days > 1 ? 's' : ''}` : 'it has passed';
    const doubt = doubtNote(days > 0 ? rules.calendar.doubtBetween(today, earliest) : undefined);
    const message = `effectiveDate cannot be ${effectiveDate}, as ${cause}; the earliest is ${earliest}${doubt}`;
    throw new InputError(CODE, message, 'effectiveDate');
  }
  const statedMs = momentIn(
    routineOf(rules.terms.latest).timeZone,
    effectiveDate ?? earliest,
    effectiveTime ?? '00:00',
  );
  return { earlier, needConfirmation, statedFrom: instant(Math.max(statedMs, work.nowMs)) };
}

/** The manager issues a notice, which takes two of its people. */
export const authorisationChange: ChangeKind<ChangeOf<'authorisation'>> = {
  async check(work, change) {
    requireDistinct(
      change.senders.map(({ name }) => name),
      CODE,
      (index) => `senders[${index}].name`,
    );
    // A notice is written as a whole list, so one that was asked for before another was issued would undo that.
    return { subject: NOTICES_SUBJECT, basis: String((await startOf(work, change)).earlier.at(-1)?.id) };
  },
  async apply(work, change, { id, by }) {
    const { statedFrom, needConfirmation } = await startOf(work, change);
    const effectiveFrom = needConfirmation ? undefined : statedFrom;
    const notice = { id, senders: change.senders, issuedBy: by, issuedAt: instant(work.nowMs), statedFrom };
    await keepNotice(work, { ...notice, effectiveFrom }, 'issued');
  },
  askers: () => ISSUERS,
  approvers: () => ISSUERS,
};

export async function confirmNotice(work: Work, id: number): Promise<void> {
  const notices = await noticesOf(work, work.fund);
  const notice = found(
    notices.find((each) => each.id === id),
    `fund ${work.fund} has no notice ${id}`,
  );
  if (notice.confirmedAt) return;
  if (notice.issuedBy.includes(work.actor)) throw forbidden('you issued this notice, so another must confirm it');
  const current = inForce(notices, work.nowMs);
  if (current && current.id > id) throw conflict('wrong-state', `notice ${current.id} has replaced notice ${id}`);
  const confirmedAt = instant(work.nowMs);
  const effectiveFrom = notice.effectiveFrom ?? (notice.statedFrom > confirmedAt ? notice.statedFrom : confirmedAt);
  await keepNotice(work, { ...notice, confirmedBy: work.actor, confirmedAt, effectiveFrom }, 'confirmed');
}
