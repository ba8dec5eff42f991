import type { Side } from '../../../contracts/primitives';

/** A stored day that matches its digest, but is not what this release makes of its events and terms. */
export interface DifferingDay {
  book: Side;
  fund: string;
  date: string;
  version: number;
  digest: string;
  method: number;
  /** The first thing that differs, with both values. */
  difference: string;
}
