import type { Carry } from './day/context/carry';

/** What the days that are already reconciled have left. */
export interface EarlierDays {
  /** The latest carry on or before a date. */
  carryOn(date: string): Promise<Carry | undefined>;
}

/** The carries of a run that stores nothing, added in date order. `before` answers only for dates before the first. */
export class CarriesInMemory implements EarlierDays {
  private readonly carries: Carry[] = [];

  constructor(private readonly before?: EarlierDays) {}

  add(carry: Carry): void {
    this.carries.push(carry);
  }

  async carryOn(date: string): Promise<Carry | undefined> {
    return this.carries.findLast((carry) => carry.date <= date) ?? this.before?.carryOn(date);
  }
}
