import type { BookEvent, TradeExecuted } from '../../../../../contracts/events/events';
import type { InstrumentKind } from '../../../../../contracts/events/instruments';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { must } from '../../../../../shared/base/collections';
import { FAULT_KINDS, type FaultKind, fault, plus, smallError } from '../../faults/fault-kinds';
import type { BusinessDay } from '../../model/business-day';
import { closedOf, DEBT, FUTURES, LOANS, OPTIONS, raised } from './subjects';

const bookedAs = ({ ref }: TradeExecuted, day: BusinessDay) =>
  must(
    closedOf(day).records.trades.find((trade) => trade.ref === ref),
    'a booked trade',
  );

const plain = (name: string) =>
  must(
    FAULT_KINDS.find(({ kind }) => kind === name),
    name,
  );

/** Makes a new kind of fault from a plain one, by limiting the records that it may be planted in. */
function onlyIn<T extends BookEvent['type']>(
  _: T,
  fits: (event: Extract<BookEvent, { type: T }>, day: BusinessDay) => unknown,
) {
  return (kind: string, like: string): FaultKind => ({ ...plain(like), kind, fits: fits as FaultKind['fits'] });
}

const inTrades = (kinds: InstrumentKind[]) =>
  onlyIn('trade.executed', (trade, day) => kinds.includes(bookedAs(trade, day).instrument ?? 'share'));
const inForeignTrades = onlyIn('trade.executed', (trade, day) => bookedAs(trade, day).currency);

export const tradeFaults = [
  inTrades(['share', 'fund', ...DEBT, ...FUTURES, ...OPTIONS])('wrong-trade-price', 'wrong-trade-price'),
  ...Object.entries({ bond: DEBT, futures: FUTURES, option: OPTIONS, repo: LOANS }).flatMap(([name, kinds]) => [
    inTrades(kinds)(`missing-${name}-trade`, 'missing-trade'),
    inTrades(kinds)(`wrong-${name}-quantity`, 'wrong-quantity'),
  ]),
  onlyIn('trade.executed', ({ security }, day) =>
    closedOf(day).state.instruments?.some((each) => each.security === security && each.lockedUntil),
  )('wrong-allotment-price', 'wrong-trade-price'),
  fault('wrong-side', 'trade.executed', 'any', (trade) => [{ ...trade, side: trade.side === 'buy' ? 'sell' : 'buy' }]),
  fault('late-trade', 'trade.executed', 'any', (trade, day) => [{ ...trade, date: day.settleDate }], {
    fits: ({ settleDate }, day) => !day.isLast && settleDate >= day.settleDate,
  }),
  inTrades(['fx-forward'])('missing-forward-trade', 'missing-trade'),
  inForeignTrades('missing-foreign-trade', 'missing-trade'),
  inForeignTrades('wrong-foreign-trade-fees', 'wrong-trade-fees'),
  fault(
    'wrong-accrued-interest',
    'trade.executed',
    'small',
    (trade, day) => [{ ...trade, accruedInterest: plus(bookedAs(trade, day).accruedInterest ?? '0', smallError(day)) }],
    { fits: (trade, day) => bookedAs(trade, day).accruedInterest },
  ),
  fault(
    'wrong-settlement-rate',
    'trade.executed',
    'any',
    (trade) => [{ ...trade, settlementRate: raised(trade.settlementRate, 1) }],
    {
      fits: ({ settlementRate }) => settlementRate,
    },
  ),
];

const missedCash = (['coupon', 'dividend', 'variation-margin', 'exchange', 'interest'] as const).map((purpose) =>
  onlyIn('cash.moved', (cash) => cash.purpose === purpose)(`missing-${purpose}-cash`, 'missing-cash'),
);

export const cashFaults = [
  ...missedCash,
  fault('wrong-purpose', 'cash.moved', 'any', (cash) => [{ ...cash, purpose: 'other-income', class: undefined }]),
  fault('wrong-account', 'cash.moved', 'any', (cash) => [{ ...cash, account: 'reserve' }], {
    fits: ({ account }) => account === 'bank',
  }),
];

export const fundFaults = [
  fault('wrong-expense-period', 'expense.accrued', 'any', (expense) => [
    { ...expense, until: addDays(expense.until ?? expense.date, 30) },
  ]),
  fault(
    'wrong-class',
    'units.confirmed',
    'any',
    (deal, { before }) => before.classes.flatMap(({ class: id }) => (id === deal.class ? [] : { ...deal, class: id })),
    { fits: (_, { before }) => before.classes.length === 2 },
  ),
  fault('missing-expense', 'expense.accrued', 'any', () => []),
  fault('wrong-expense', 'expense.accrued', 'small', (expense, day) => [
    { ...expense, amount: plus(expense.amount, smallError(day)) },
  ]),
  fault('missing-distribution', 'distribution.declared', 'any', () => []),
  fault('wrong-distribution', 'distribution.declared', 'small', (paid, day) => [
    { ...paid, amount: plus(paid.amount, smallError(day)) },
  ]),
  fault('missing-side-pocket', 'pocket.opened', 'any', () => []),
  fault('wrong-pocket-payment', 'pocket.paid', 'any', (paid, day) => [
    { ...paid, amount: plus(paid.amount, -smallError(day)) },
  ]),
  fault(
    'wrong-redemption-fee',
    'units.confirmed',
    'small',
    (deal, day) => [{ ...deal, fundFee: plus(deal.fundFee ?? '0', smallError(day)) }],
    {
      fits: ({ fundFee }) => fundFee,
    },
  ),
];
