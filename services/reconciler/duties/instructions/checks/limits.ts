import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { Concern } from '../../../../../contracts/duties/limit-concerns';
import type { WhatIf } from '../../../../../contracts/duties/limit-results';
import { explainConcern } from '../../../../../contracts/wording/limit-concerns';
import { explainFinding, explainMissing, titleOf } from '../../../../../contracts/wording/limits';
import type { Language } from '../../../../../contracts/words';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { indexBy } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { InputError } from '../../../../../shared/base/input-error';
import type { Db } from '../../../core/context/reconciler';
import { whatIf } from '../../limits/actions/what-if';
import { concern } from '../../limits/rules/what-if/concerns';
import { finding } from '../rules/instruction';
import { awaitedOn } from '../storage/instructions';
import { bookedAmong, type Desk, stateFor } from '../storage/read-cash-position';

type Effect = WhatIf['limits'][number];

const NAMED = 5;

/** Whether a finding of this check stops the instruction. */
export const isGrave = ({ code }: InstructionFinding): boolean => code !== 'limits-by-hand' && code !== 'trade-noted';

async function tryAll(db: Db, desk: Desk, items: readonly TrackedInstruction[]): Promise<WhatIf> {
  const state = desk.state && (await stateFor(db, desk.state, items));
  const deals = items.flatMap(({ instruction }) => instruction.trade ?? []);
  const trades = deals.map(({ dealtOn: _, instrument: __, ...trade }) => trade);
  // The sender's word on an instrument is taken only where the custodian has none of its own.
  const unknown = deals.flatMap(({ security, instrument }) =>
    instrument && !state?.instruments?.some((each) => each.security === security) ? { ...instrument, security } : [],
  );
  return whatIf(db, desk.rules, desk, trades, [...indexBy(unknown, ({ security }) => security).values()]);
}

/** Whether one more trade has added to what the others do to a limit by themselves. */
function isAddedTo(effect: Effect, before: Effect | undefined): boolean {
  if (before?.effect !== effect.effect) return true;
  const figures = ({ missing, findings }: Effect) => canonicalJson([missing, findings.map(({ amount }) => amount)]);
  if (effect.effect === 'not-evaluated') return figures(effect) !== figures(before);
  return effect.findings.some(({ subject, headroom = '0' }) => {
    const earlier = before.findings.find((each) => each.subject === subject);
    return !earlier || decimal(headroom) < decimal(earlier.headroom ?? '0');
  });
}

function findingOn(effect: Effect): InstructionFinding {
  const unknown = effect.effect === 'not-evaluated';
  const told = (language: Language) => {
    const facts = unknown
      ? effect.missing.map((each) => explainMissing(each, language))
      : effect.findings.map((each) => explainFinding(each, language));
    return `${titleOf(effect, language)} (${facts.slice(0, NAMED).join('; ')})`;
  };
  return {
    ...finding(unknown ? 'limit-not-evaluated' : 'limit-breached', effect.limit, told('en')),
    valueZh: told('zh'),
  };
}

/** Cash, securities and the book have checks of their own here, which know of the other instructions. */
const OF_THE_FUND: Concern['code'][] = ['no-limits', 'nothing-checked', 'outside-unbound'];
const GRAVE_FOR_INVESTMENT: Concern['code'][] = ['zero-price', 'far-price'];
const GRAVE: Concern['code'][] = ['past-maturity', 'wrong-way'];

/** An offer or an exercise is not at the market's price, so there a price is only noted. */
function findingOf(each: Concern, purpose?: string): InstructionFinding {
  const grave = GRAVE.includes(each.code) || (purpose === 'investment' && GRAVE_FOR_INVESTMENT.includes(each.code));
  return {
    ...finding(grave ? 'trade-in-doubt' : 'trade-noted', each.subject, each.message),
    valueZh: explainConcern(each, 'zh'),
  };
}

/** By when the manager must correct a trade that is in effect, counted from the desk's day. */
export function correctionDue({ settings, calendar, today }: Desk, dealtOn?: string): InstructionFinding {
  const by = settings.correctWithinDays ? workingDayAfter(calendar, today, settings.correctWithinDays) : undefined;
  return finding('correction-due', '', dealtOn, by, by ? calendar.doubtBetween(addDays(today, 1), by) : undefined);
}

/** Tries an instruction's trade on top of the others that have been let through, so that two halves cannot pass. */
export async function checkLimits(
  db: Db,
  desk: Desk,
  item: TrackedInstruction,
): Promise<{ findings: InstructionFinding[]; stop?: 'refuse' | 'suspend' }> {
  const { fund, terms, settings, today } = desk;
  const { trade, purpose } = item.instruction;
  // With no book to try it on the instruction is kept, and comes back here.
  if (!trade || !desk.state || desk.restating) return { findings: [] };
  const passed = (await awaitedOn(db, fund)).filter(
    ({ id, status, instruction }) => id !== item.id && status !== 'kept' && instruction.trade,
  );
  const booked = await bookedAmong(db, fund, [...passed, item]);
  // The close has checked it.
  if (booked.has(item.id)) return { findings: [] };
  const others = passed.filter(({ id }) => !booked.has(id));

  let findings: InstructionFinding[];
  try {
    const { limits, manual, concerns } = await tryAll(db, desk, [...others, item]);
    const without = limits.length > 0 && others.length > 0 ? (await tryAll(db, desk, others)).limits : [];
    const before = indexBy(without, ({ limit }) => limit);
    findings = limits.filter((effect) => isAddedTo(effect, before.get(effect.limit))).map(findingOn);
    const isOwn = ({ code, subject, trade: place }: Concern) =>
      (place === others.length && code !== 'old-price') ||
      OF_THE_FUND.includes(code) ||
      (GRAVE.includes(code) && subject === trade.security);
    findings.push(...concerns.filter(isOwn).map((each) => findingOf(each, purpose)));
    if (manual.length > 0) findings.push(finding('limits-by-hand', manual.map(({ limit }) => limit).join(', ')));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings = [
      terms.limits?.length
        ? finding('trade-not-tried', trade.security, error.message)
        : findingOf(concern('no-limits')),
    ];
  }

  const breaches = findings.some(({ code }) => code === 'limit-breached');
  if (trade.dealtOn && trade.dealtOn <= today)
    return { findings: breaches ? [...findings, correctionDue(desk, trade.dealtOn)] : findings };
  const doubts = findings.some(isGrave);
  return { findings, stop: breaches ? settings.whenInBreach : doubts ? 'suspend' : undefined };
}
