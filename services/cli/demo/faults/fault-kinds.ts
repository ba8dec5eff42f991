import type { BookEvent } from '../../../../contracts/events/events';
import type { Area } from '../../../../contracts/reports/report';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { type Decimal, decimal, format, integer, money } from '../../../../shared/accounting/decimal/decimal';
import { fen } from '../model/amounts';
import type { BusinessDay } from '../model/business-day';

const AREAS = {
  'trade.executed': 'trade',
  'cash.moved': 'cash-movement',
  'units.confirmed': 'units',
  'prices.published': 'position',
  'instrument.defined': 'instrument',
  'rates.published': 'fx-rate',
  'action.announced': 'corporate-action',
  'expense.accrued': 'expense',
  'distribution.declared': 'distribution',
  'pocket.opened': 'side-pocket',
  'pocket.paid': 'side-pocket',
} satisfies Partial<Record<BookEvent['type'], Area>>;

type Subject = keyof typeof AREAS;

interface Where<E> {
  /** Whether the fault can be in this event. */
  fits?: (event: E, day: BusinessDay) => unknown;
  /** The securities or currencies that it can be about, in an event that has several. */
  keys?: (event: E, day: BusinessDay) => string[];
}

export interface FaultKind extends Where<BookEvent> {
  kind: string;
  area: Area;
  on: Subject;
  /** Its effect is a few yuan, or a few a day, which is too little for a unit NAV to show. */
  small: boolean;
  /** What the faulty side books in place of the true event. `key` is that of the break. */
  corrupt: (event: BookEvent, day: BusinessDay, key: string) => BookEvent[];
}

export function fault<T extends Subject>(
  kind: string,
  on: T,
  size: 'small' | 'any',
  corrupt: (event: Extract<BookEvent, { type: T }>, day: BusinessDay, key: string) => BookEvent[],
  where: Where<Extract<BookEvent, { type: T }>> = {},
): FaultKind {
  return { kind, area: AREAS[on], on, small: size === 'small', corrupt, ...where } as FaultKind;
}

export const plus = (figure: string, more: Decimal): string => money(decimal(figure) + more);
export const smallError = ({ random }: BusinessDay): Decimal => fen(random.between(1, 499));
const twice = <E extends BookEvent>(event: E, day: BusinessDay): E[] => [
  event,
  { ...event, id: day.name('d'), ref: day.name('Z') },
];

export const FAULT_KINDS: readonly FaultKind[] = [
  fault('wrong-trade-fees', 'trade.executed', 'small', (trade, day) => [
    { ...trade, fees: plus(trade.fees, smallError(day)) },
  ]),
  fault('wrong-cash-amount', 'cash.moved', 'small', (cash, day) => [
    { ...cash, amount: plus(cash.amount, smallError(day)) },
  ]),
  fault('wrong-units', 'units.confirmed', 'small', (deal, day) => [
    { ...deal, units: plus(deal.units, smallError(day)), lots: undefined },
  ]),
  fault('wrong-settle-date', 'trade.executed', 'small', (trade) => [
    { ...trade, settleDate: addDays(trade.settleDate, 7) },
  ]),
  fault('missing-trade', 'trade.executed', 'any', () => []),
  fault(
    'wrong-close',
    'prices.published',
    'any',
    (event, day, security) => [
      { ...event, prices: { ...event.prices, [security]: plus(event.prices[security] ?? '0', smallError(day)) } },
    ],
    { keys: (_, day) => day.before.closes.map(({ security }) => security) },
  ),
  fault('missing-cash', 'cash.moved', 'any', () => []),
  fault('wrong-quantity', 'trade.executed', 'any', (trade) => [
    { ...trade, quantity: format(decimal(trade.quantity) + integer(100)) },
  ]),
  fault('duplicate-trade', 'trade.executed', 'any', twice),
  fault('wrong-dealing-amount', 'units.confirmed', 'small', (deal, day) => [
    { ...deal, amount: plus(deal.amount, smallError(day)) },
  ]),
  fault('wrong-trade-price', 'trade.executed', 'any', (trade) => [
    { ...trade, price: plus(trade.price, fen(1)), amount: undefined },
  ]),
  fault('duplicate-cash', 'cash.moved', 'any', twice),
  fault('missing-confirmation', 'units.confirmed', 'any', () => []),
];

export const MISPLACED_POINT = fault('misplaced-decimal-point', 'trade.executed', 'any', (trade) => [
  { ...trade, price: money(decimal(trade.price) * 10n) },
]);
