import { CUSTODIANS } from '../../../../contracts/api/access';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import type { ChangeKind, ChangeOf } from '../../core/context/change-kind';
import { requireRules } from '../../core/storage/funds';
import { recordAction } from './actions/breach-steps';
import { factsIn, requireUnwithdrawn } from './storage/breaches';
import { checksOf, rewindLimits } from './storage/checks';
import { LISTS_SUBJECT, listsOf } from './storage/lists';
import { signOffsIn } from './storage/sign-offs';

export const listChange: ChangeKind<ChangeOf<'list'>> = {
  async check(tx, { list, effectiveFrom }) {
    const { versions } = await listsOf(tx, tx.fund);
    const replaced = versions.findLast((each) => each.list === list && each.effectiveFrom === effectiveFrom);
    return { subject: LISTS_SUBJECT, basis: String(replaced?.approval ?? '') };
  },
  async apply(tx, { effectiveFrom }) {
    await rewindLimits(tx, addDays(effectiveFrom, -1));
  },
  approvers: () => CUSTODIANS,
};

export const consentChange: ChangeKind<ChangeOf<'consent'>> = {
  async check(_tx, { from, until }) {
    if (until < from) throw new InputError('request-invalid', `until is before from, ${from}`, 'until');
    return { subject: LISTS_SUBJECT, basis: '' };
  },
  async apply(tx, { from }) {
    await rewindLimits(tx, addDays(from, -1));
  },
  approvers: () => CUSTODIANS,
};

export const rulingChange: ChangeKind<ChangeOf<'ruling'>> = {
  async check(tx, { breach, cause, cureBy }) {
    const { since, activeOn = '' } = factsIn(await requireUnwithdrawn(tx, breach));
    if (!cause && !cureBy) throw new InputError('request-invalid', 'a ruling needs a cause, a cureBy or both', 'cause');
    if (cureBy && cureBy < since)
      throw new InputError('request-invalid', `cureBy is before the breach began, on ${since}`, 'cureBy');
    return { subject: breach, basis: activeOn };
  },
  async apply(tx, { breach, cause, cureBy, reason }, { id }) {
    const row = await requireUnwithdrawn(tx, breach);
    await recordAction(tx, row, 'ruling', { cause, cureBy, text: reason, request: id });
  },
  approvers: () => CUSTODIANS,
};

export const signOffChange: ChangeKind<ChangeOf<'sign-off'>> = {
  async check(tx, { date, limits }) {
    const { fund } = tx;
    if (!(await checksOf(tx, fund).select('date').where('date', '=', date).limit(1).executeTakeFirst()))
      throw conflict('no-close', `no close of ${fund} on ${date} has been checked against limits`);
    const inForce = (await requireRules(tx, fund)).terms.on(date).limits ?? [];
    for (const [index, name] of limits.entries()) {
      if (inForce.some(({ id, shape }) => id === name && shape === 'manual')) continue;
      const field = `limits[${index}]`;
      throw new InputError(
        'request-invalid',
        `${field} is ${quoted(name)}, which is no manual check on ${date}`,
        field,
      );
    }
    const replaced = (await signOffsIn(tx, fund, addDays(date, -1), date)).filter(({ limit }) =>
      limits.includes(limit),
    );
    return { subject: date, basis: String(replaced.at(-1)?.signOff.approval ?? '') };
  },
  async apply(tx, { date }) {
    await rewindLimits(tx, addDays(date, -1));
  },
  approvers: () => CUSTODIANS,
};
