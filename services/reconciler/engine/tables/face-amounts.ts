import type { Instrument } from '../../../../contracts/events/instruments';
import type { HeldPosition } from '../../../../contracts/files/statements';
import { abs, type Decimal, decimal, divide, format } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';

const BOND_FACE = '100';
/** A bond's unit is worth about 100, and a yuan of its face about 1. */
const MOST_FOR_A_YUAN = 5n;

/** A face amount as the number of units that a book keeps: of 100 for a bond, and of 1 for a deposit or a repo. */
export function unitsOfFace(amount: Decimal, instrument?: Pick<Instrument, 'kind' | 'faceValue'>): Decimal {
  const usual = instrument && moduleOf(instrument.kind).atPar ? '1' : BOND_FACE;
  return divide(amount, decimal(instrument?.faceValue ?? usual), 12);
}

/** Whether a row counts face amount. A list seldom says so, but its market value can show it. */
export const countsFace = ({ face, quantity, marketValue = '0' }: HeldPosition): boolean =>
  face ?? (decimal(marketValue) !== 0n && abs(decimal(marketValue)) < abs(decimal(quantity)) * MOST_FOR_A_YUAN);

/** One security's rows on both sides in one unit, where some give a face amount and others a number of units. */
export function inOneUnit(rows: readonly HeldPosition[]): (row: HeldPosition) => HeldPosition {
  if (!rows.some(({ face }) => face) || rows.every(countsFace)) return (row) => row;
  return (row) => (countsFace(row) ? { ...row, quantity: format(unitsOfFace(decimal(row.quantity))) } : row);
}
