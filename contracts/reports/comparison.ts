import type { Statement } from '../files/statements';
import type { BothSides, Side } from '../primitives';
import type { DayReport } from './report';

/** A reason not to trust a file's figures. With any, the outcome is never `agreed`. */
export interface Doubt {
  book: Side;
  code: string;
  message: string;
}

/** A day report made from two statements. `fund` is the account where the statements name no fund. */
export interface ComparedDay extends DayReport {
  kind: Statement['kind'];
  /** The figure that the bridge explains. */
  measure: string;
  files: BothSides<string[]>;
  doubts: Doubt[];
  /** What was taken for granted in pairing the two. */
  assumptions: string[];
}

export interface Unpaired {
  book: Side;
  files: string[];
  kind: Statement['kind'];
  subject: string | null;
  date: string | null;
  reason: string;
}

export interface Comparison {
  days: ComparedDay[];
  unpaired: Unpaired[];
}
