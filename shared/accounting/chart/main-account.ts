import { decimal } from '../decimal/decimal';

/** A table's cash rows, with the likeliest to be the fund's main account first: its custody account, else the largest. */
export function mainFirst<T extends { name: string; balance: string }>(rows: readonly T[]): T[] {
  const isCustody = ({ name }: T) => Number(name.includes('托管'));
  return rows.toSorted((a, b) => isCustody(b) - isCustody(a) || Number(decimal(b.balance) - decimal(a.balance)));
}
