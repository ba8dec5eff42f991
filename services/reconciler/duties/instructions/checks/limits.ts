import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { Concern } from '../../../../../contracts/duties/limit-concerns';
import type { WhatIf } from '../../../../../contracts/duties/limit-results';
import { indexBy } from '../../../../../shared/base/collections';
import { InputError } from '../../../../../shared/base/input-error';
import type { Db } from '../../../core/context/reconciler';
import { whatIf } from '../../limits/actions/what-if';
import { concern } from '../../limits/rules/what-if/concerns';
import { finding } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import {
  BLOCKING,
  correctionDue,
  FUND_WIDE,
  findingOfConcern,
  findingOfEffect,
  isAddedTo,
  isBlocking,
} from '../rules/limit-findings';
import { awaitedOn } from '../storage/instructions';
import { bookedAmong } from '../storage/read-cash-position';
import { withTradedSecurities } from '../storage/read-context';

async function tryAll(db: Db, context: InstructionContext, items: readonly TrackedInstruction[]): Promise<WhatIf> {
  const state = context.state && (await withTradedSecurities(db, context.state, items));
  const deals = items.flatMap(({ instruction }) => instruction.trade ?? []);
  const trades = deals.map(({ dealtOn: _, instrument: __, ...trade }) => trade);
  // The sender's reference data is used only where the custodian has none of its own.
  const unknown = deals.flatMap(({ security, instrument }) =>
    instrument && !state?.instruments?.some((each) => each.security === security) ? { ...instrument, security } : [],
  );
  return whatIf(db, context.rules, context, trades, [...indexBy(unknown, ({ security }) => security).values()]);
}

/**
 * Checks an instruction's trade against the limits, together with those of the instructions already accepted. So a
 * trade that would breach a limit cannot pass by being split in two.
 */
export async function checkLimits(
  db: Db,
  context: InstructionContext,
  item: TrackedInstruction,
): Promise<{ findings: InstructionFinding[]; stop?: 'refuse' | 'suspend' }> {
  const { fund, terms, settings, today } = context;
  const { trade, purpose } = item.instruction;
  // Without a usable close the instruction is kept, and is checked again once there is one.
  if (!trade || !context.state || context.restating) return { findings: [] };
  const passed = (await awaitedOn(db, fund)).filter(
    ({ id, status, instruction }) => id !== item.id && status !== 'kept' && instruction.trade,
  );
  const booked = await bookedAmong(db, fund, [...passed, item]);
  // The trade is in the book, so the limits check of that close covers it.
  if (booked.has(item.id)) return { findings: [] };
  const others = passed.filter(({ id }) => !booked.has(id));

  let findings: InstructionFinding[];
  try {
    const { limits, manual, concerns } = await tryAll(db, context, [...others, item]);
    const without = limits.length > 0 && others.length > 0 ? (await tryAll(db, context, others)).limits : [];
    const before = indexBy(without, ({ limit }) => limit);
    findings = limits.filter((effect) => isAddedTo(effect, before.get(effect.limit))).map(findingOfEffect);
    const isOwn = ({ code, subject, trade: place }: Concern) =>
      (place === others.length && code !== 'old-price') ||
      FUND_WIDE.includes(code) ||
      (BLOCKING.includes(code) && subject === trade.security);
    findings.push(...concerns.filter(isOwn).map((each) => findingOfConcern(each, purpose)));
    if (manual.length > 0) findings.push(finding('limits-by-hand', manual.map(({ limit }) => limit).join(', ')));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings = [
      terms.limits?.length
        ? finding('trade-not-tried', trade.security, error.message)
        : findingOfConcern(concern('no-limits')),
    ];
  }

  const breaches = findings.some(({ code }) => code === 'limit-breached');
  if (trade.dealtOn && trade.dealtOn <= today)
    return { findings: breaches ? [...findings, correctionDue(context, trade.dealtOn)] : findings };
  const doubts = findings.some(isBlocking);
  return { findings, stop: breaches ? settings.whenInBreach : doubts ? 'suspend' : undefined };
}
