import type { BookEvent } from './events';

export type EventType = BookEvent['type'];
export type EventsByType = { [E in BookEvent as E['type']]: E };

/**
 * What a book does with an event:
 * - `record`: `recordsOf` makes a record of it, which is booked and then matched by its `ref`.
 * - `market`: `marketOn` takes it into the reference data, prices and rates that value the fund.
 * - `closing`: it ends a day, or opens the book.
 * - `correction`: it only voids another event.
 *
 * Only a `marketEvent` can be market data, so a fund's own event has no role until it has a `ref`.
 * Nothing books the last two, so a new type cannot take them without a change here and in `nextDay` or `linksOf`.
 */
type RolesOpenTo<T extends EventType> = T extends 'fund.opened' | 'day.stated' | 'day.closed'
  ? 'closing'
  : T extends 'event.cancelled'
    ? 'correction'
    : 'ref' extends keyof EventsByType[T]
      ? 'record'
      : undefined extends EventsByType[T]['fund']
        ? 'market'
        : never;

const ROLES = {
  'trade.executed': 'record',
  'settlement.completed': 'record',
  'cash.moved': 'record',
  'units.confirmed': 'record',
  'action.announced': 'record',
  'expense.accrued': 'record',
  'distribution.proposed': 'record',
  'distribution.declared': 'record',
  'pocket.opened': 'record',
  'pocket.paid': 'record',
  'instrument.defined': 'market',
  'prices.published': 'market',
  'rates.published': 'market',
  'fund.opened': 'closing',
  'day.stated': 'closing',
  'day.closed': 'closing',
  'event.cancelled': 'correction',
} as const satisfies { [T in EventType]: RolesOpenTo<T> };

type Role = RolesOpenTo<EventType>;
export type TypeWithRole<R extends Role> = { [T in EventType]: RolesOpenTo<T> extends R ? T : never }[EventType];

export const hasRole = <R extends Role>(event: BookEvent, role: R): event is EventsByType[TypeWithRole<R>] =>
  ROLES[event.type] === role;
