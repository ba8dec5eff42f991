import type { InstrumentDefined } from '../../../../../contracts/events/events';
import type { ActionKind, InstrumentKind } from '../../../../../contracts/events/instruments';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { fault } from '../../faults/fault-kinds';
import type { BusinessDay } from '../../model/business-day';
import { DAY_COUNTS } from '../bonds';
import { closedOf, DEBT, FUTURES, LOANS, OPTIONS, raised } from './subjects';

function inDefinition(
  name: string,
  kinds: InstrumentKind[],
  change: (instrument: InstrumentDefined, day: BusinessDay) => Partial<InstrumentDefined>,
  fits: (instrument: InstrumentDefined) => unknown = () => true,
) {
  return fault(name, 'instrument.defined', 'any', (event, day) => [{ ...event, ...change(event, day) }], {
    fits: (event, day) =>
      kinds.includes(event.kind) &&
      fits(event) &&
      closedOf(day).state.positions.some(({ security }) => security === event.security),
  });
}

const higherRate = ({ interestRate }: InstrumentDefined) => ({ interestRate: raised(interestRate, 10) });

export const definitionFaults = [
  { ...inDefinition('wrong-coupon-rate', DEBT, higherRate), small: true },
  inDefinition('wrong-loan-rate', LOANS, higherRate),
  inDefinition('wrong-day-count', [...DEBT, ...LOANS], ({ dayCount }, { random }) => ({
    dayCount: random.pick(DAY_COUNTS.filter((other) => other !== dayCount)),
  })),
  // Steps and repayments must fall on coupon dates, so with them a wrong maturity is refused on arrival.
  inDefinition(
    'wrong-maturity',
    [...DEBT, ...LOANS],
    ({ maturity = '' }, { random }) => ({ maturity: addDays(maturity, random.between(1, 10)) }),
    ({ rateSteps, repayments }) => !rateSteps && !repayments,
  ),
  inDefinition('wrong-expiry', [...FUTURES, ...OPTIONS, 'fx-forward'], ({ maturity = '' }) => ({
    maturity: addDays(maturity, -7),
  })),
  inDefinition('wrong-multiplier', [...FUTURES, 'option'], ({ multiplier }) => ({
    multiplier: raised(multiplier, 100),
  })),
  inDefinition('wrong-strike', ['right', 'fx-forward'], ({ strike }) => ({ strike: raised(strike, 2) })),
  inDefinition(
    'wrong-coupon-frequency',
    DEBT,
    ({ couponsPerYear }) => ({ couponsPerYear: couponsPerYear === 12 ? 4 : 12 }),
    ({ rateSteps, repayments }) => !rateSteps && !repayments,
  ),
  inDefinition('wrong-interest-start', LOANS, ({ interestFrom = '' }) => ({ interestFrom: addDays(interestFrom, -1) })),
  inDefinition('wrong-repayment', ['abs'], ({ repayments = [] }) => ({ repayments: repayments.slice(1) })),
  inDefinition('wrong-delivery', ['option', 'fx-forward'], ({ delivery }) => ({
    delivery: delivery === 'cash' ? 'physical' : 'cash',
  })),
  inDefinition('wrong-kind', ['bond', 'reverse-repo'], ({ kind }) => ({ kind: kind === 'bond' ? 'abs' : 'deposit' })),
  inDefinition('wrong-tax-rate', ['bond'], () => ({ taxRate: '0.1' })),
  inDefinition(
    'wrong-lock-up',
    ['share'],
    ({ lockedUntil = '' }) => ({ lockedUntil: addDays(lockedUntil, -7) }),
    ({ lockedUntil }) => lockedUntil,
  ),
];

const ACTIONS: Record<string, ActionKind> = {
  dividend: 'cash-dividend',
  bonus: 'bonus',
  split: 'split',
  rights: 'rights',
};

export const actionFaults = [
  ...Object.entries(ACTIONS).flatMap(([name, kind]) => {
    const where = { fits: (action: { kind: ActionKind }) => action.kind === kind };
    return [
      fault(`missing-${name}`, 'action.announced', 'any', () => [], where),
      fault(
        `wrong-${name}`,
        'action.announced',
        'any',
        (action) => [{ ...action, perShare: raised(action.perShare, 10) }],
        where,
      ),
    ];
  }),
  fault(
    'wrong-pay-date',
    'action.announced',
    'any',
    (action) => [{ ...action, payDate: addDays(action.payDate ?? '', 7) }],
    {
      fits: ({ payDate }) => payDate,
    },
  ),
  fault('wrong-ex-date', 'action.announced', 'any', (action, day) => [{ ...action, date: day.settleDate }], {
    fits: ({ payDate }, day) => !day.isLast && (payDate ?? day.settleDate) >= day.settleDate,
  }),
];
