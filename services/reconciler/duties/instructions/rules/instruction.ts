import type { Instruction, InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import {
  DEALING_PURPOSES,
  type InstructionRules,
  instructionRulesOf,
} from '../../../../../contracts/terms/instructions';
import { explainFinding, type Facts } from '../../../../../contracts/wording/instructions';
import { type Decimal, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { must } from '../../../../../shared/base/collections';

/** An instruction that has all the fields needed to pay it. */
export type Payment = Instruction & Required<Pick<Instruction, 'purpose' | 'account' | 'amount' | 'payDate'>>;

export const isPayment = (instruction: Instruction): instruction is Payment =>
  [instruction.purpose, instruction.account, instruction.amount, instruction.payDate].every(Boolean);

/** Throws unless the instruction has passed `checkElements`. */
export const paymentOf = ({ instruction }: TrackedInstruction): Payment =>
  must(isPayment(instruction) ? instruction : undefined, 'an element');

/** Whether the instruction's payment should appear in the custodian's book. */
export const isExpected = ({ status }: TrackedInstruction): boolean =>
  status === 'accepted' || status === 'kept' || status === 'executed';

export const isDealing = ({ purpose }: Instruction): boolean => DEALING_PURPOSES.some((each) => each === purpose);

/** Positive is money in, as in the books. */
export const cashOf = ({ amount, trade }: Payment): Decimal =>
  trade?.side === 'sell' ? decimal(amount) : -decimal(amount);

export const finding = (
  code: Facts['code'],
  subject = '',
  value?: string,
  bound?: string,
  doubt?: Facts['doubt'],
): InstructionFinding => {
  const facts = { code, subject, value, bound, doubt };
  return { ...facts, message: explainFinding(facts, 'en') };
};

const FEE_PURPOSES = [
  ['management', 'management-fee'],
  ['custody', 'custody-fee'],
  ['salesService', 'sales-service-fee'],
] as const;

export const isFee = (purpose: string): boolean => FEE_PURPOSES.some(([, each]) => each === purpose);

/**
 * The instruction settings in force on a date. A fee that the custodian pays automatically needs no instruction, even
 * if `exempt` does not list it.
 */
export function settingsOn(rules: Rules, date: string): InstructionRules {
  const { instructions, feePayments } = termsAt(rules, date);
  const settings = instructionRulesOf(instructions);
  const automatic = FEE_PURPOSES.flatMap(([fee, purpose]) => (feePayments?.[fee]?.automatic ? purpose : []));
  return { ...settings, exempt: [...settings.exempt, ...automatic] };
}

export const reconcilesPayments = ({ terms }: Rules): boolean =>
  terms.versions.some(({ instructions }) => instructions?.reconcile);

/** A release waives only the findings that the instruction had when the release was approved. */
export const isWaived = ({ releasedBy, findings }: TrackedInstruction, { code, subject }: InstructionFinding) =>
  !!releasedBy && findings.some((seen) => seen.code === code && seen.subject === subject);
