import { OPERATORS } from '../../../../../contracts/api/access';
import type { Notice } from '../../../../../contracts/duties/authorisations';
import { routineOf } from '../../../../../contracts/terms/terms';
import { doubtNote } from '../../../../../contracts/wording/calendar-doubt';
import { todayFor, workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { conflict, forbidden, found } from '../../../../../shared/base/domain-error';
import { InputError } from '../../../../../shared/base/input-error';
import { requireDistinct } from '../../../../../shared/base/schema';
import { instant, momentIn } from '../../../../../shared/base/zone';
import type { ChangeKind, ChangeOf } from '../../../core/context/change-kind';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { recordUntyped } from '../../../core/storage/audit';
import { requireRules } from '../../../core/storage/funds';
import { inForce } from '../rules/authority';
import { settingsOn } from '../rules/instruction';
import { NOTICES_SUBJECT, subjectOfNotice } from '../rules/notice-access';
import { bodiesOf } from '../storage/instructions';

const CODE = 'notice-invalid';
const ISSUERS = ['manager-operator', 'administrator'] as const;

export const noticesOf = ({ db }: Db, fund: string): Promise<Notice[]> =>
  bodiesOf<Notice>(db.selectFrom('notices').select('body').where('fund', '=', fund).orderBy('id'));

async function keepNotice(tx: FundTransaction, notice: Notice, happened: string): Promise<Notice> {
  const body = JSON.stringify(notice);
  await tx.db
    .insertInto('notices')
    .values({ fund: tx.fund, id: notice.id, body })
    .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet({ body }))
    .execute();
  await recordUntyped(tx, `notice.${happened}`, subjectOfNotice(notice.id), notice);
  tx.announce('fund');
  return notice;
}

/** When a notice that is issued now would take effect, leaving the custodian's confirmation aside. */
async function startOf(tx: FundTransaction, { effectiveDate, effectiveTime }: ChangeOf<'authorisation'>) {
  const rules = await requireRules(tx, tx.fund);
  const today = todayFor(rules, tx.nowMs);
  const { changeDays, needConfirmation } = settingsOn(rules, today).notices;
  const earlier = await noticesOf(tx, tx.fund);
  const days = inForce(earlier, tx.nowMs) ? changeDays : 0;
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
  return { earlier, needConfirmation, statedFrom: instant(Math.max(statedMs, tx.nowMs)) };
}

/** The manager issues a notice, which takes two of its people. */
export const authorisationChange: ChangeKind<ChangeOf<'authorisation'>> = {
  async check(tx, change) {
    requireDistinct(
      change.senders.map(({ name }) => name),
      CODE,
      (index) => `senders[${index}].name`,
    );
    // A notice is written as a whole list, so one that was asked for before another was issued would undo that.
    return { subject: NOTICES_SUBJECT, basis: String((await startOf(tx, change)).earlier.at(-1)?.id) };
  },
  async apply(tx, change, { id, by }) {
    const { statedFrom, needConfirmation } = await startOf(tx, change);
    const effectiveFrom = needConfirmation ? undefined : statedFrom;
    const notice = { id, senders: change.senders, issuedBy: by, issuedAt: instant(tx.nowMs), statedFrom };
    await keepNotice(tx, { ...notice, effectiveFrom }, 'issued');
  },
  askers: () => ISSUERS,
  approvers: () => ISSUERS,
  confidential: { readers: OPERATORS, refusal: 'an authorisation notice is only for operators to read' },
};

export async function confirmNotice(tx: FundTransaction, id: number): Promise<void> {
  const notices = await noticesOf(tx, tx.fund);
  const notice = found(
    notices.find((each) => each.id === id),
    `fund ${tx.fund} has no notice ${id}`,
  );
  if (notice.confirmedAt) return;
  if (notice.issuedBy.includes(tx.actor)) throw forbidden('you issued this notice, so another must confirm it');
  const current = inForce(notices, tx.nowMs);
  if (current && current.id > id) throw conflict('wrong-state', `notice ${current.id} has replaced notice ${id}`);
  const confirmedAt = instant(tx.nowMs);
  const effectiveFrom = notice.effectiveFrom ?? (notice.statedFrom > confirmedAt ? notice.statedFrom : confirmedAt);
  await keepNotice(tx, { ...notice, confirmedBy: tx.actor, confirmedAt, effectiveFrom }, 'confirmed');
}
