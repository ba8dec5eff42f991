import type { BookFlag } from '../../../contracts/books/closed-day';
import {
  type ActionRecord,
  type DayRecords,
  type MovementRecord,
  noRecords,
  type UnitsRecord,
} from '../../../contracts/books/records';
import { type EventsByType, hasRole, type TypeWithRole } from '../../../contracts/events/event-roles';
import {
  type ActionAnnounced,
  type BookEvent,
  type CashMoved,
  REDEMPTION_FIGURES,
  type SettlementCompleted,
  type TradeExecuted,
  type UnitsConfirmed,
} from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { quoted } from '../../base/input-error';
import { cashCode, cashCurrency, foreign } from '../chart/accounts';
import { decimal, respell } from '../decimal/decimal';
import { byPrecedence } from '../events/precedence';
import { Unbookable } from '../events/unbookable';
import { isHoldingAccount } from '../instruments/modules';
import { lotRecords } from '../lots/lot-records';
import { inRefOrder } from './ref-order';

export type OtherRecords = Omit<DayRecords, 'trades'>;

/**
 * The records among a day's events, in an order that does not depend on how they arrived. Trades are handed back as
 * events, for the caller to make a table of.
 */
export function recordsOf(
  events: readonly BookEvent[],
  terms: Terms,
): { executed: TradeExecuted[]; others: OtherRecords; flags: BookFlag[] } {
  const { trades: _, ...records } = noRecords();
  const executed: TradeExecuted[] = [];
  const announced: ActionAnnounced[] = [];
  // Each case returns its list's new length, so a case that keeps nothing does not compile.
  const keep = (event: EventsByType[TypeWithRole<'record'>]): number => {
    const { id, date } = event;
    switch (event.type) {
      case 'trade.executed':
        return executed.push(event);
      case 'cash.moved':
      case 'settlement.completed':
        return records.movements.push(movementRecord(event, terms));
      case 'units.confirmed':
        return records.confirmations.push(unitsRecord(event, terms));
      case 'action.announced':
        return announced.push(event);
      case 'expense.accrued': {
        const { ref, type, kind, name, from = date, until = from } = event;
        return records.expenses.push({
          event: id,
          ref,
          date,
          type,
          kind,
          name,
          amount: respell(event.amount, 2),
          from,
          until,
          due: event.due,
          currency: foreign(event.currency, terms),
        });
      }
      case 'distribution.proposed':
      case 'distribution.declared':
        return records.distributions.push({
          event: id,
          ref: event.ref,
          date,
          type: event.type,
          class: event.class,
          perUnit: respell(event.perUnit, 2),
          currency: classCurrency(event.class, terms),
          ...(event.type === 'distribution.declared' && { amount: respell(event.amount, 2), payDate: event.payDate }),
        });
      case 'pocket.opened':
      case 'pocket.paid':
        return records.pockets.push({
          event: id,
          ref: event.ref,
          date,
          type: event.type,
          pocket: event.pocket,
          ...(event.type === 'pocket.opened'
            ? { security: event.security }
            : { amount: respell(event.amount, 2), settleDate: event.settleDate }),
        });
    }
  };
  for (const event of events) if (hasRole(event, 'record')) keep(event);
  const { actions, flags } = actionsOf(announced);
  records.actions = actions;
  for (const list of Object.values(records)) list.sort(inRefOrder);
  return { executed, others: records, flags };
}

const classCurrency = (id: string, terms: Terms): string | undefined =>
  foreign(terms.classes.find((entry) => entry.id === id)?.currency, terms);

const REGISTRAR_PURPOSES: readonly string[] = ['subscription', 'redemption'];

function movementRecord(event: CashMoved | SettlementCompleted, terms: Terms): MovementRecord {
  const { id, ref, date, account, amount, statedAs } = event;
  const [code, currency] = [cashCode(account, terms), cashCurrency(account, terms)];
  const refuse = (reason: string) =>
    new Unbookable('terms', `event ${quoted(id)}: account ${quoted(account)} ${reason}`);
  if (event.currency !== undefined && foreign(event.currency, terms) !== currency) {
    throw refuse(
      `is in ${currency ?? terms.currency}, not ${event.currency}; correct the event, or cashAccounts in the terms`,
    );
  }
  if (isHoldingAccount(code, account)) throw refuse('has the name of a sub-account of the ledger; use another');
  const record = {
    event: id,
    ref,
    date,
    account,
    code,
    amount: respell(amount, 2),
    currency,
    ...(statedAs && { statedAs }),
  };
  if (event.type === 'settlement.completed') return { ...record, purpose: 'settlement', tradeRefs: event.tradeRefs };
  const { purpose } = event;
  const accrues = terms.cashAccounts?.find((entry) => entry.account === account)?.interestRate !== undefined;
  return {
    ...record,
    purpose,
    class: event.class,
    netted: (terms.registrar?.netted && REGISTRAR_PURPOSES.includes(purpose)) || undefined,
    accrued: (accrues && purpose === 'interest') || undefined,
  };
}

function unitsRecord(event: UnitsConfirmed, terms: Terms): UnitsRecord {
  const { id, ref, date, kind, units, amount, settleDate, via, dealDate } = event;
  const record: UnitsRecord = {
    event: id,
    ref,
    date,
    class: event.class,
    kind,
    units: respell(units, 2),
    amount: respell(amount, 2),
    currency: classCurrency(event.class, terms),
    settleDate,
    par: terms.classes.find((entry) => entry.id === event.class)?.par,
    via,
    dealDate,
    lots: lotRecords(event.lots),
  };
  for (const figure of REDEMPTION_FIGURES) {
    const text = event[figure];
    if (text !== undefined && decimal(text) !== 0n) record[figure] = respell(text, 2);
  }
  return record;
}

/** A security has one action of a kind on an ex-date, however many events announce it. */
function actionsOf(announced: ActionAnnounced[]) {
  const actions = new Map<string, ActionRecord>();
  const flags = new Map<string, BookFlag>();
  const termsOf = ({ perShare, currency, payDate, into, taxRate }: ActionRecord) =>
    JSON.stringify([perShare, currency, payDate, into, taxRate]);
  for (const event of announced.sort(byPrecedence)) {
    const { id, date, type, security, kind, currency, payDate, into, taxRate } = event;
    const key = `${security} ${kind} ${date}`;
    const action: ActionRecord = {
      event: id,
      ref: event.ref ?? key.slice(-200).trim(),
      date,
      type,
      market: event.fund === undefined || undefined,
      security,
      kind,
      perShare: respell(event.perShare, 2),
      currency,
      payDate,
      into,
      taxRate: taxRate && respell(taxRate, 2),
    };
    const rival = actions.get(key);
    if (!rival || rival.market !== action.market) flags.delete(key);
    else if (termsOf(rival) !== termsOf(action))
      flags.set(key, { code: 'contradiction', subject: security, value: id });
    actions.set(key, action);
  }
  return { actions: [...actions.values()], flags: [...flags.values()] };
}
