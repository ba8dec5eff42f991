import { OPERATORS } from '../../../../contracts/api/access';
import { routineOf } from '../../../../contracts/terms/terms';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { requireDistinct } from '../../../../shared/base/schema';
import { instant, momentIn } from '../../../../shared/base/zone';
import type { ChangeKind, ChangeOf } from '../../core/context/change-kind';
import type { FundTransaction } from '../../core/context/reconciler';
import { requireRules } from '../../core/storage/funds';
import { requireStatus, stopInstruction } from './actions/change-status';
import { admit } from './actions/intake';
import { prepareContext } from './actions/prepare-context';
import { findDuplicates } from './checks/duplicates';
import { faultsOf } from './checks/examine';
import { inForce } from './rules/authority';
import { finding, isExpected, settingsOn } from './rules/instruction';
import { NOTICES_SUBJECT } from './rules/notice-access';
import { requireInstruction, subjectOfInstruction } from './storage/instructions';
import { noticesOf, saveNotice } from './storage/notices';

const NOTICE_INVALID = 'notice-invalid';

const ISSUERS = ['manager-operator', 'administrator'] as const;

/** When a notice that is issued now would take effect, leaving the custodian's confirmation aside. */
async function startOf(tx: FundTransaction, { effectiveDate, effectiveTime }: ChangeOf<'authorisation'>) {
  const rules = await requireRules(tx, tx.fund);
  const today = todayFor(rules, tx.nowMs);
  const { changeDays, needConfirmation } = settingsOn(rules, today).notices;
  const earlier = await noticesOf(tx, tx.fund);
  const days = inForce(earlier, tx.nowMs) ? changeDays : 0;
  const earliest = workingDayAfter(rules.calendar, today, days);
  if (effectiveTime && !effectiveDate)
    throw new InputError(NOTICE_INVALID, 'effectiveTime needs effectiveDate', 'effectiveDate');
  if (effectiveDate && effectiveDate < earliest) {
    const cause = days > 0 ? `a change needs notice of ${days} working day${days > 1 ? 's' : ''}` : 'it has passed';
    const doubt = doubtNote(days > 0 ? rules.calendar.doubtBetween(today, earliest) : undefined);
    const message = `effectiveDate cannot be ${effectiveDate}, as ${cause}; the earliest is ${earliest}${doubt}`;
    throw new InputError(NOTICE_INVALID, message, 'effectiveDate');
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
      NOTICE_INVALID,
      (index) => `senders[${index}].name`,
    );
    // A notice replaces the whole list of senders, so a request goes stale once another notice is issued.
    return { subject: NOTICES_SUBJECT, basis: String((await startOf(tx, change)).earlier.at(-1)?.id) };
  },
  async apply(tx, change, { id, by }) {
    const { statedFrom, needConfirmation } = await startOf(tx, change);
    const effectiveFrom = needConfirmation ? undefined : statedFrom;
    const notice = { id, senders: change.senders, issuedBy: by, issuedAt: instant(tx.nowMs), statedFrom };
    await saveNotice(tx, { ...notice, effectiveFrom }, 'issued');
  },
  askers: () => ISSUERS,
  approvers: () => ISSUERS,
  confidential: { readers: OPERATORS, refusal: 'an authorisation notice is only for operators to read' },
};

/** The approval that releases a suspended instruction, or recalls one that was marked as executed but never paid. */
export const instructionChange: ChangeKind<ChangeOf<'instruction'>> = {
  async check(tx, { instruction: id, action }) {
    const context = await prepareContext(tx);
    const item = await requireInstruction(tx, tx.fund, id);
    if (action === 'release') requireStatus(item, ['suspended'], 'released');
    else requireStatus(item, ['executed'], 'recalled');
    if (item.paid)
      throw conflict('wrong-state', `the custodian's book shows ${quoted(id)} as paid on ${item.paid.date}`);
    const [fault] = action === 'release' ? await faultsOf(tx, context, item) : [];
    if (fault) throw conflict('wrong-state', `instruction ${quoted(id)} cannot be released. ${fault.message}`);
    // The basis names the live duplicates, so the request goes stale if one is released in the meantime.
    const duplicates = action === 'release' ? (await findDuplicates(tx, context, item)).filter(isExpected) : [];
    return {
      subject: subjectOfInstruction(id),
      basis: [item.revision, ...duplicates.map((duplicate) => duplicate.id)].join('\n'),
    };
  },
  async apply(tx, { instruction: id, action, reason }, { by }) {
    const context = await prepareContext(tx);
    const item = await requireInstruction(tx, tx.fund, id);
    if (action === 'recall')
      await stopInstruction(tx, context, item, 'refused', [finding('by-hand', by.join(', '), reason)]);
    else await admit(tx, context, { ...item, releasedBy: by, dueDate: undefined });
  },
  approvers: () => ['custodian-operator'],
};
