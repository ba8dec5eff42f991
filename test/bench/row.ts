export interface Settings {
  /** Multiplies the orders of a day, or the number of funds. 1 is the size that the targets speak of. */
  scale: number;
  /** How many times a timing is repeated for its median. Each row has a default. */
  runs?: number;
  /** The folder for this row's CPU profiles, if they are wanted. */
  profiles?: string;
}

export interface Result {
  work: string;
  unit: 's' | 'ms' | 'MB' | 'kB';
  figure: number;
  baseline?: { name: string; figure: number };
  /** The greatest ratio of figure to baseline that meets the target. */
  target?: number;
  note?: string;
}

/** Throws if the work was not really done. */
export type Row = (settings: Settings) => Promise<Result[]>;

export const scaled = (size: number, { scale }: Settings, least = 1): number =>
  Math.max(least, Math.round(size * scale));

export const count = (number: number): string => number.toLocaleString('en');
