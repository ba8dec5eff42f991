import { type Static, Type } from '@sinclair/typebox';
import { CASH_PURPOSES } from '../kinds';
import { closed, count, oneOf, TimeOfDay, Unsigned, YesOrNo } from '../primitives';

const { Optional } = Type;

/** Dealings off the exchange. The books show their cash as a settlement. */
export const DEALING_PURPOSES = ['investment', 'ipo', 'exercise'] as const;
export const INSTRUCTION_PURPOSES = [
  ...DEALING_PURPOSES,
  'settlement',
  'futures-margin',
  'redemption',
  'registrar-net',
  'redemption-fee',
  'distribution',
  'side-pocket',
  'management-fee',
  'custody-fee',
  'sales-service-fee',
  'expense',
  'bank-charge',
  'interest',
  'tax',
  'transfer',
  'exchange',
  'refund',
] as const;
export const InstructionPurpose = oneOf(INSTRUCTION_PURPOSES);
export type InstructionPurpose = Static<typeof InstructionPurpose>;
export const InstructionPurposes = Type.Array(InstructionPurpose, { maxItems: 50 });

const Stop = oneOf(['refuse', 'suspend']);

const Deadline = closed(
  {
    purpose: InstructionPurpose,
    by: TimeOfDay,
    paidBy: Optional(TimeOfDay),
    missed: Optional(oneOf(['best-effort', 'suspend', 'refuse'])),
  },
  'When on its pay date an instruction of one purpose must be in, and when the custodian must have paid it.',
);

export const InstructionTerms = closed({
  reconcile: Optional(YesOrNo),
  exempt: Optional(Type.Array(oneOf(['settlement', ...CASH_PURPOSES]), { maxItems: 50 })),
  elements: Optional(Type.Array(oneOf(['arrivalDate', 'bankCode']), { maxItems: 2 })),
  documentFor: Optional(InstructionPurposes),
  notices: Optional(closed({ needConfirmation: Optional(YesOrNo), changeDays: Optional(count(0, 30)) })),
  cutOff: Optional(TimeOfDay),
  lead: Optional(closed({ count: count(0, 100), unit: oneOf(['hours', 'working-hours', 'working-days']) })),
  workingHours: Optional(Type.Array(closed({ from: TimeOfDay, until: TimeOfDay }), { minItems: 1, maxItems: 6 })),
  deadlines: Optional(Type.Array(Deadline, { maxItems: 50 })),
  ipoLast: Optional(YesOrNo),
  whenShort: Optional(oneOf(['keep', 'refuse'])),
  whenFaulty: Optional(Stop),
  whenInBreach: Optional(Stop),
  correctWithinDays: Optional(count(1, 250)),
  repeatDays: Optional(count(0, 366)),
  registrarCashBy: Optional(TimeOfDay),
  shortfall: Optional(
    closed({ fundBy: Optional(TimeOfDay), pledge: Optional(Unsigned), oversaleDays: Optional(count(0, 30)) }),
  ),
});
export type InstructionTerms = Static<typeof InstructionTerms>;

const DEFAULTS = {
  reconcile: false,
  exempt: ['settlement', 'variation-margin', 'bank-charge'],
  elements: [],
  documentFor: [],
  cutOff: '15:00',
  lead: { count: 2, unit: 'hours' },
  workingHours: [
    { from: '09:00', until: '11:30' },
    { from: '13:00', until: '17:00' },
  ],
  deadlines: [{ purpose: 'ipo', by: '10:00' }],
  ipoLast: false,
  whenShort: 'keep',
  whenFaulty: 'refuse',
  whenInBreach: 'suspend',
  repeatDays: 5,
  registrarCashBy: '15:00',
} satisfies InstructionTerms;

/** The settings with every default filled in. */
export function instructionRulesOf(terms: InstructionTerms = {}) {
  const settings: InstructionTerms & Required<Pick<InstructionTerms, keyof typeof DEFAULTS>> = {
    ...DEFAULTS,
    ...terms,
  };
  return {
    ...settings,
    notices: { needConfirmation: true, changeDays: 1, ...terms.notices },
    shortfall: { fundBy: '12:00', pledge: '1.2', oversaleDays: 2, ...terms.shortfall },
  };
}
export type InstructionRules = ReturnType<typeof instructionRulesOf>;
