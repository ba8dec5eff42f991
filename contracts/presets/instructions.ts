import type { InstructionTerms } from '../terms/instructions';
import { cited, type NotedParts, open } from './preset';

type Noted = NotedParts<InstructionTerms>;

const LEFT_OPEN = {
  reconcile: open(false, 'Turn it on once instructions are sent here, or every payment is a break.'),
  exempt: open(
    ['settlement', 'variation-margin', 'bank-charge'],
    'What a clearing house or the bank takes needs no instruction. Nor does a fee that is paid automatically.',
  ),
  cutOff: open('15:00', 'A later instruction for the same day is best effort.'),
  lead: open({ count: 2, unit: 'hours' }, 'The lead for a payment at a set time.'),
  deadlines: open([], 'No purpose has a deadline of its own.'),
  whenFaulty: open('refuse', 'For a missing element, or a sender without authority.'),
  registrarCashBy: open('15:00', "The registrar's cash is chased if it is not in by then."),
  shortfall: open(
    { fundBy: '12:00', pledge: '1.2', oversaleDays: 2 },
    "The clearing house's usual terms: cash by noon on T+1, else a pledge of 120%, and 2 days for an oversale.",
  ),
} satisfies Noted;

const CONFIRMED = { needConfirmation: true, changeDays: 1 };
const CONFIRMED_NOTE = "A notice waits for the custodian's confirmation, and a change is given a working day ahead.";
const CUT_OFF_NOTE = 'A later instruction for the same day is best effort.';
const REFUSED_NOTE = 'The custodian may refuse an instruction that the cash does not cover.';
const SUSPENDED_NOTE = 'An instruction that would break the contract is held, and the manager is asked to change it.';

export const FLEXIBLE_MIXED_INSTRUCTIONS: Noted = {
  ...LEFT_OPEN,
  elements: cited(['arrivalDate', 'bankCode'], '§6(2)', "It also states its arrival and the payee bank's number."),
  notices: {
    needConfirmation: cited(false, '§6(1)', 'A notice takes effect on its stated date, confirmed or not.'),
    changeDays: cited(3, '§6(7)', 'A change is given 3 working days ahead.'),
  },
  cutOff: cited('15:00', '§6(3)', CUT_OFF_NOTE),
  lead: cited({ count: 2, unit: 'hours' }, '§6(3)', 'The lead for a payment at a set time.'),
  whenShort: cited('refuse', '§7(2)', REFUSED_NOTE),
  whenFaulty: cited('refuse', '§6(4)', 'For a missing element, or a sender without authority.'),
  whenInBreach: cited('refuse', '§6(5)', 'A deal that breaks the contract is not paid for, unless it is in effect.'),
};

export const OVERSEAS_BOND_INSTRUCTIONS: Noted = {
  ...LEFT_OPEN,
  exempt: cited(LEFT_OPEN.exempt.value, '§7(2)3', "A clearing house's notice stands for an instruction."),
  elements: cited(['arrivalDate'], '§7(2)2', 'It also states its arrival.'),
  notices: cited(CONFIRMED, '§7(1)3, §7(7)', CONFIRMED_NOTE),
  cutOff: cited('15:00', '§7(3)4', `${CUT_OFF_NOTE} Overseas deals have their times in the operating memorandum.`),
  lead: cited({ count: 2, unit: 'working-hours' }, '§7(3)4', 'The lead for a payment at a set time.'),
  workingHours: open(
    [
      { from: '09:00', until: '11:30' },
      { from: '13:00', until: '17:00' },
    ],
    "Enter the custodian's own.",
  ),
  deadlines: cited(
    [{ purpose: 'registrar-net', by: '09:30', paidBy: '12:00' }],
    '§8(4)',
    'Net cash for the registrar is instructed by 09:30, and paid by noon.',
  ),
  whenShort: cited('keep', '§7(3)4', 'It is kept, and counts as received when the cash is there.'),
  whenFaulty: cited('refuse', '§7(4)', 'For a missing element, or a sender without authority.'),
  whenInBreach: cited('suspend', '§7(5)', SUSPENDED_NOTE),
  registrarCashBy: cited('15:00', '§8(4)', 'Net cash from the registrar is due by then.'),
};

export const FLOATING_FEE_INSTRUCTIONS: Noted = {
  ...LEFT_OPEN,
  notices: cited(CONFIRMED, '§6(1)2, §6(7)', `${CONFIRMED_NOTE} List a system that sends as a sender too.`),
  cutOff: cited('15:00', '§7(2)5', CUT_OFF_NOTE),
  lead: cited({ count: 2, unit: 'working-days' }, '§7(2)5', 'The text says days where others say hours.'),
  deadlines: cited([{ purpose: 'ipo', by: '10:00' }], '§7(2)5', 'An offline IPO payment is due by 10:00, as a rule.'),
  ipoLast: cited(true, '§17(7)8', 'An IPO is paid from what is left once all else has settled.'),
  whenShort: cited('refuse', '§7(2)5', REFUSED_NOTE),
  whenFaulty: cited('refuse', '§6(4)', 'For a missing element, or a sender without authority.'),
  whenInBreach: cited('suspend', '§6(5)', SUSPENDED_NOTE),
  shortfall: {
    fundBy: open('12:00', 'When a shortfall for T+1 must be funded.'),
    pledge: cited('0', '§7(2)1', 'The broker settles exchange trades, so nothing is pledged to the custodian.'),
  },
};

export const THEME_EQUITY_INSTRUCTIONS: Noted = {
  ...LEFT_OPEN,
  notices: cited(CONFIRMED, '§6(7)', CONFIRMED_NOTE),
  cutOff: cited('15:00', '§6(3)1', CUT_OFF_NOTE),
  lead: cited({ count: 2, unit: 'hours' }, '§6(3)1', 'The lead for a payment at a set time.'),
  deadlines: [
    cited({ purpose: 'ipo', by: '10:00', missed: 'suspend' }, '§6(3)1', 'An offline IPO payment is due by 10:00.'),
    cited({ purpose: 'exercise', by: '15:00', paidBy: '16:00' }, '§6(3)1', 'For the exercise of a call warrant.'),
    open(
      { purpose: 'futures-margin', by: '13:30' },
      "§6(3)1 asks for 2 hours before the futures broker's own cut-off, taken here as 15:30.",
    ),
  ],
  whenShort: open('keep', 'An instruction that the cash does not cover is kept until it does.'),
  whenFaulty: cited('suspend', '§6(4)', 'A faulty instruction is held until it is made good or sent again.'),
  whenInBreach: cited('suspend', '§6(5)', SUSPENDED_NOTE),
  correctWithinDays: cited(10, '§6(5)', 'Working days to correct a breach by a deal that is already in effect.'),
  registrarCashBy: cited('15:00', '§7(4)', 'Net cash from the registrar is due by then.'),
  shortfall: cited(
    LEFT_OPEN.shortfall.value,
    '§7(2), annex articles 14 to 17',
    'Cash by noon on T+1, else securities worth 120% are pledged. An oversale has 2 trading days.',
  ),
};

export const SELECT_MIXED_INSTRUCTIONS: Noted = {
  ...LEFT_OPEN,
  documentFor: cited(['expense'], '§5(3)', 'An instruction for an expense names the contract that comes with it.'),
  notices: cited(CONFIRMED, '§5(1), §5(4)', CONFIRMED_NOTE),
  whenShort: cited('refuse', '§6(2)1', REFUSED_NOTE),
  whenInBreach: cited('refuse', '§6(2)1', 'An instruction that breaks the rules is not executed.'),
  shortfall: {
    fundBy: cited('12:00', '§6(2)3', 'An overbought fund must find the cash by noon on T+1.'),
    pledge: cited('0', '§6(2)3', 'Otherwise the custodian stops the payment. Nothing is pledged.'),
  },
};
