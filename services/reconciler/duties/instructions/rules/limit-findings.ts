import type { InstructionFinding } from '../../../../../contracts/duties/instructions';
import type { Concern } from '../../../../../contracts/duties/limit-concerns';
import type { WhatIf } from '../../../../../contracts/duties/limit-results';
import { explainConcern } from '../../../../../contracts/wording/limit-concerns';
import { explainFinding, explainMissing, titleOf } from '../../../../../contracts/wording/limits';
import type { Language } from '../../../../../contracts/words';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { canonicalJson } from '../../../../../shared/base/digest';
import { finding } from './instruction';
import type { InstructionContext } from './instruction-context';

export type LimitEffect = WhatIf['limits'][number];

const NAMED = 5;

/** Whether a finding of the limits check stops the instruction. */
export const isBlocking = ({ code }: InstructionFinding): boolean =>
  code !== 'limits-by-hand' && code !== 'trade-noted';

/** Whether one more trade makes a limit worse than the other trades leave it. `before` is their effect alone. */
export function isAddedTo(effect: LimitEffect, before: LimitEffect | undefined): boolean {
  if (before?.effect !== effect.effect) return true;
  const figures = ({ missing, findings }: LimitEffect) =>
    canonicalJson([missing, findings.map(({ amount }) => amount)]);
  if (effect.effect === 'not-evaluated') return figures(effect) !== figures(before);
  return effect.findings.some(({ subject, headroom = '0' }) => {
    const earlier = before.findings.find((each) => each.subject === subject);
    return !earlier || decimal(headroom) < decimal(earlier.headroom ?? '0');
  });
}

export function findingOfEffect(effect: LimitEffect): InstructionFinding {
  const unknown = effect.effect === 'not-evaluated';
  const describe = (language: Language) => {
    const facts = unknown
      ? effect.missing.map((each) => explainMissing(each, language))
      : effect.findings.map((each) => explainFinding(each, language));
    return `${titleOf(effect, language)} (${facts.slice(0, NAMED).join('; ')})`;
  };
  return {
    ...finding(unknown ? 'limit-not-evaluated' : 'limit-breached', effect.limit, describe('en')),
    valueZh: describe('zh'),
  };
}

/**
 * The concerns about the whole fund that become findings. Those about cash, securities and the book are left out,
 * because instructions have their own checks of these.
 */
export const FUND_WIDE: Concern['code'][] = ['no-limits', 'nothing-checked', 'outside-unbound'];

const BLOCKING_FOR_INVESTMENT: Concern['code'][] = ['zero-price', 'far-price'];

export const BLOCKING: Concern['code'][] = ['past-maturity', 'wrong-way'];

/** An IPO or an exercise is not at the market price, so an odd price blocks only an investment. */
export function findingOfConcern(each: Concern, purpose?: string): InstructionFinding {
  const blocks =
    BLOCKING.includes(each.code) || (purpose === 'investment' && BLOCKING_FOR_INVESTMENT.includes(each.code));
  return {
    ...finding(blocks ? 'trade-in-doubt' : 'trade-noted', each.subject, each.message),
    valueZh: explainConcern(each, 'zh'),
  };
}

/** The finding that says by when the manager must correct a trade that is already dealt, counted from `today`. */
export function correctionDue({ settings, calendar, today }: InstructionContext, dealtOn?: string): InstructionFinding {
  const by = settings.correctWithinDays ? workingDayAfter(calendar, today, settings.correctWithinDays) : undefined;
  return finding('correction-due', '', dealtOn, by, by ? calendar.doubtBetween(addDays(today, 1), by) : undefined);
}
