import type { BookEvent } from '../../../contracts/events/events';
import { decimal } from '../../accounting/decimal/decimal';

/** What an event is about, as keys that another event shares if it bears on the same thing. */
export interface Subjects {
  /** The very same record. */
  record?: string;
  /** Two events that share one of these keys contradict each other, or count as one record. */
  rivals: string[];
  /** The same record on another date. */
  ref?: string;
  /** The same figures, under whatever ref. */
  equal: string[];
  /** The same date and kind, which may be the same record sent in parts. */
  alike?: string;
}

const key = (...parts: unknown[]): string => parts.join('\n');

function ofRecord(date: string, ref: string, kind: string, figures: string[], equal: string[] = []): Subjects {
  return {
    record: key('record', ref, date, kind, ...figures.map(decimal)),
    rivals: [key('dated ref', ref, date)],
    ref: key('ref', ref),
    equal: [key('figures', date, kind, ...figures.map(decimal)), ...equal],
    alike: key('kind', date, kind),
  };
}

const ofRivals = (rivals: string[]): Subjects => ({ rivals, equal: [] });

/** Keys are compared only between events of one type. */
export function subjectsOf(event: BookEvent): Subjects {
  const { date } = event;
  switch (event.type) {
    case 'trade.executed':
      return ofRecord(date, event.ref, key(event.security, event.side), [event.quantity, event.price]);
    case 'settlement.completed':
    case 'cash.moved': {
      const kind = key(event.account, event.type === 'cash.moved' && event.purpose);
      // The two sides may book one movement days apart.
      return ofRecord(date, event.ref, kind, [event.amount], [key('amount', kind, decimal(event.amount))]);
    }
    case 'units.confirmed':
      return ofRecord(date, event.ref, key(event.class, event.kind), [event.units, event.amount]);
    case 'expense.accrued':
      return ofRecord(date, event.ref, key(event.kind, event.name), [event.amount]);
    case 'distribution.proposed':
    case 'distribution.declared':
      return ofRecord(date, key(event.ref, event.class), event.class, [event.perUnit]);
    case 'pocket.opened':
      return ofRecord(date, key(event.ref, event.security), key(event.pocket, event.security), []);
    case 'pocket.paid':
      return ofRecord(date, event.ref, event.pocket, [event.amount]);
    case 'action.announced':
      return ofRivals([key(date, event.security, event.kind)]);
    case 'prices.published':
      return ofRivals(Object.keys(event.prices).map((security) => key(date, security, event.source ?? 'close')));
    case 'rates.published':
      return ofRivals(Object.keys({ ...event.rates, ...event.perUsd }).map((currency) => key(date, currency)));
    case 'instrument.defined':
      return ofRivals([key(date, event.security)]);
    case 'day.stated':
      return ofRivals([date]);
    case 'fund.opened':
      return ofRivals(['take-on']);
    case 'day.closed':
    case 'event.cancelled':
      return ofRivals([]);
  }
}
