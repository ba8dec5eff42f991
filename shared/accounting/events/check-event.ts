import type { EventsByType, EventType } from '../../../contracts/events/event-roles';
import type { Balances } from '../../../contracts/events/events';
import { REDEMPTION_FIGURES } from '../../../contracts/events/events';
import { refusing } from '../../base/input-error';
import { decimal } from '../decimal/decimal';
import { checkInstrument } from '../instruments/modules';
import { checkLots } from '../lots/lot-records';
import { checkTable } from './check-table';
import { checkTakeOn } from './take-on';

type Checks = { [T in EventType]: ((event: EventsByType[T]) => void) | 'schema only' };

const refuseIf = refusing('event-invalid');

function checkBalances(event: Balances): void {
  checkTakeOn(event);
  checkTable(event);
}

const CHECKS: Checks = {
  'fund.opened': checkBalances,
  'day.stated': checkBalances,
  'instrument.defined': checkInstrument,
  'prices.published'({ source, until, date, fund }) {
    refuseIf(until && source !== 'agreed', 'until', 'is only for a price whose source is "agreed"');
    refuseIf(until && until < date, 'until', `is before the date, ${date}`);
    refuseIf(source === 'agreed' && fund === undefined, 'fund', 'is missing; a price is agreed for one fund');
  },
  'rates.published': ({ rates, perUsd }) => refuseIf(!rates && !perUsd, 'rates', 'is missing, and so is perUsd'),
  'action.announced'({ kind, security, date, payDate, into, ...cash }) {
    const paysCash = kind === 'cash-dividend';
    refuseIf(paysCash && !payDate, 'payDate', 'is missing; a cash dividend needs it');
    refuseIf(payDate && payDate < date, 'payDate', `is before the ex-date, ${date}`);
    refuseIf(kind === 'rights' && (!into || into === security), 'into', 'must name the security of the rights');
    refuseIf(into && (paysCash || kind === 'split'), 'into', `does not apply to a ${kind}`);
    for (const field of ['currency', 'taxRate'] as const)
      refuseIf(cash[field] && !paysCash, field, 'is only for a cash dividend');
  },
  'units.confirmed'(event) {
    const redeems = event.kind === 'redemption';
    refuseIf(redeems && event.via === 'reinvestment', 'via', 'cannot be "reinvestment" for a redemption');
    refuseIf(
      event.dealDate && event.dealDate > event.date,
      'dealDate',
      `is after the confirmation's date, ${event.date}`,
    );
    for (const figure of REDEMPTION_FIGURES) {
      refuseIf(!redeems && decimal(event[figure] ?? '0') !== 0n, figure, 'is only for a redemption');
    }
    checkLots(event);
  },
  'expense.accrued'({ date, kind, due, from = date, until = from }) {
    refuseIf(until < from, 'until', `is before the first day, ${from}`);
    refuseIf(kind === 'write-off' && !due, 'due', 'is missing; a write-off names the kind of due that it clears');
    refuseIf(kind !== 'write-off' && due, 'due', 'is only for a write-off');
    refuseIf(
      due && (from !== date || until !== date),
      'until',
      'does not apply to a write-off, which falls on its date',
    );
  },
  'distribution.declared': ({ date, payDate }) => refuseIf(payDate < date, 'payDate', `is before the ex-date, ${date}`),
  'distribution.proposed': 'schema only',
  'trade.executed': 'schema only',
  'settlement.completed': 'schema only',
  'cash.moved': 'schema only',
  'pocket.opened': 'schema only',
  'pocket.paid': 'schema only',
  'day.closed': 'schema only',
  'event.cancelled': 'schema only',
};

/** Throws if an event whose fields are each well formed contradicts itself. */
export function checkEvent<T extends EventType>(event: EventsByType[T] & { type: T }): void {
  const check: Checks[T] = CHECKS[event.type];
  if (typeof check === 'function') check(event);
}
