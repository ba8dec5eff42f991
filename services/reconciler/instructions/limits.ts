import type { InstructionFinding, TrackedInstruction } from '../../../contracts/instructions';
import type { WhatIf } from '../../../contracts/limit-results';
import { explainFinding, explainMissing, titleOf } from '../../../contracts/limit-wording';
import type { Language } from '../../../contracts/words';
import { indexBy } from '../../../shared/collections/collections';
import { decimal } from '../../../shared/decimal/decimal';
import { canonicalJson } from '../../../shared/input/digest';
import { InputError } from '../../../shared/input/input-error';
import { whatIf } from '../limits/what-if';
import { workingDayAfter } from '../publishing/deadlines';
import type { Db } from '../reconciler';
import { bookedAmong, type Desk, stateFor } from './desk';
import { finding } from './instruction';
import { awaitedOn } from './stored';

type Effect = WhatIf['limits'][number];

const NAMED = 5;

async function tryAll(db: Db, desk: Desk, items: readonly TrackedInstruction[]): Promise<WhatIf> {
  const { rules, fund } = desk;
  const state = desk.state && (await stateFor(db, desk.state, items));
  const deals = items.flatMap(({ instruction }) => instruction.trade ?? []);
  const trades = deals.map(({ dealtOn: _, instrument: __, ...trade }) => trade);
  // The sender's word on an instrument is taken only where the custodian has none of its own.
  const unknown = deals.flatMap(({ security, instrument }) =>
    instrument && !state?.instruments?.some((each) => each.security === security) ? { ...instrument, security } : [],
  );
  return whatIf(db, rules, fund, trades, [...indexBy(unknown, ({ security }) => security).values()]);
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

/** Tries an instruction's trade on top of the others that have been let through, so that two halves cannot pass. */
export async function checkLimits(
  db: Db,
  desk: Desk,
  item: TrackedInstruction,
): Promise<{ findings: InstructionFinding[]; stop?: 'refuse' | 'suspend' }> {
  const { fund, terms, settings, calendar, today } = desk;
  const { trade } = item.instruction;
  // With no book to try it on the instruction is kept, and comes back here.
  if (!trade || !terms.limits?.length || !desk.state || desk.restating) return { findings: [] };
  const passed = (await awaitedOn(db, fund)).filter(
    ({ id, status, instruction }) => id !== item.id && status !== 'kept' && instruction.trade,
  );
  const booked = await bookedAmong(db, fund, [...passed, item]);
  // The close has checked it.
  if (booked.has(item.id)) return { findings: [] };
  const others = passed.filter(({ id }) => !booked.has(id));

  let findings: InstructionFinding[];
  try {
    const { limits, manual } = await tryAll(db, desk, [...others, item]);
    const without = limits.length > 0 && others.length > 0 ? (await tryAll(db, desk, others)).limits : [];
    const before = indexBy(without, ({ limit }) => limit);
    findings = limits.filter((effect) => isAddedTo(effect, before.get(effect.limit))).map(findingOn);
    if (manual.length > 0) findings.push(finding('limits-by-hand', manual.map(({ limit }) => limit).join(', ')));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings = [finding('trade-not-tried', trade.security, error.message)];
  }

  const breaches = findings.some(({ code }) => code === 'limit-breached');
  if (trade.dealtOn && trade.dealtOn <= today) {
    const by = settings.correctWithinDays ? workingDayAfter(calendar, today, settings.correctWithinDays) : undefined;
    return { findings: breaches ? [...findings, finding('correction-due', '', trade.dealtOn, by)] : findings };
  }
  const doubts = findings.some(({ code }) => code !== 'limits-by-hand');
  return { findings, stop: breaches ? settings.whenInBreach : doubts ? 'suspend' : undefined };
}
