import type { UnitsConfirmed } from '../../../contracts/events/events';
import { LOT_FIGURES, Lot, type OpenLot } from '../../../contracts/events/lots';
import { InputError } from '../../base/input-error';
import { decimal, money, respell, sum } from '../decimal/decimal';

const CODE = 'event-invalid';

/** Refuses lots that are not the whole of their redemption. */
export function checkLots(event: UnitsConfirmed): void {
  const { lots, kind, date } = event;
  if (!lots) return;
  if (kind !== 'redemption') throw new InputError(CODE, 'lots go only with a redemption', 'lots');
  for (const [index, lot] of lots.entries()) checkLotDates(lot, date, CODE, `lots[${index}].`);
  for (const field of ['units', ...LOT_FIGURES] as const) {
    const [parts, whole] = [sum(lots, (lot) => decimal(lot[field] ?? '0')), decimal(event[field] ?? '0')];
    if (parts === whole) continue;
    const message = `lots do not add up: their ${field} come to ${money(parts)}, and the confirmation has ${money(whole)}`;
    throw new InputError(CODE, message, 'lots');
  }
}

export function checkLotDates(lot: OpenLot, exitDate: string, code: string, prefix = ''): void {
  const fault = (field: keyof OpenLot, cause: string) =>
    new InputError(code, `${prefix}${field}, ${lot[field]}, is ${cause}`, `${prefix}${field}`);
  const { entryDate, entryDealDate = entryDate, accruedUntil = entryDate } = lot;
  if (entryDate > exitDate) throw fault('entryDate', `after the redemption on ${exitDate}`);
  if (entryDealDate > entryDate) throw fault('entryDealDate', `after entryDate, ${entryDate}`);
  if (accruedUntil < entryDate) throw fault('accruedUntil', `before entryDate, ${entryDate}`);
  if (accruedUntil > exitDate) throw fault('accruedUntil', `after the redemption on ${exitDate}`);
}

/** Lots as a record holds them: figures in one spelling, and none of the sender's own fields, which may name a holder. */
export const lotRecords = (lots: readonly Lot[] | undefined): Lot[] | undefined =>
  lots?.map((lot) => {
    const fields = Object.entries(Lot.properties).flatMap(([field, { title }]) => {
      const value = Reflect.get(lot, field);
      return value === undefined ? [] : [[field, title === 'Decimal' ? respell(value, 2) : value]];
    });
    return Object.fromEntries(fields);
  });
