import type { Statement } from '../files/statements';
import type { BothSides, Side } from '../primitives';
import type { Break, DayReport, Doubt } from './report';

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
  /** The funds whose terms were given, and fit no pair of tables. */
  unusedTerms?: string[];
}

export interface UnreadFile {
  book: Side;
  file: string;
  reason: string;
}

/** From worst to best. The levels are those of a unit NAV that differs. */
export const VERDICTS = [
  'announce',
  'report',
  'unreadable',
  'unpaired',
  'error',
  'doubtful',
  'breaks-open',
  'agreed',
] as const;
export type Verdict = (typeof VERDICTS)[number];

/** A fund or an account on the worst of its days, or a file that was not read. */
export interface SummaryLine {
  /** The fund, the account or the file. */
  subject: string;
  verdict: Verdict;
  date: string | null;
  /** How many days it has, with a partner or without, and the dates of those that are not agreed. */
  days: number;
  notAgreed: string[];
  /** Whose file was not read or has no partner, and why. */
  book?: Side;
  reason?: string;
  /** The class that is furthest apart. */
  unitNav?: { class: string; deviation: string } & BothSides<string>;
  /** The manager's less the custodian's. */
  difference?: string;
  /** The root causes, the largest first. */
  roots: Pick<Break, 'area' | 'cause'>[];
}

/** What `compare` prints and its route answers. */
export interface SummarisedComparison extends Comparison {
  unreadable: string[];
  /** The worst comes first. */
  summary: SummaryLine[];
}

export function verdictOf({ outcome, classes, doubts }: ComparedDay): Verdict {
  const error = (['announce', 'report', 'error'] as const).find((worst) =>
    classes.some(({ level }) => level === worst),
  );
  if (error) return error;
  return doubts.length > 0 ? 'doubtful' : outcome === 'agreed' ? 'agreed' : 'breaks-open';
}

/** The funds in the summary's order, and each fund's days by date. */
export function daysInOrder({ days, summary }: SummarisedComparison): ComparedDay[] {
  const places = new Map(summary.map(({ subject }, at) => [subject, at]));
  return days.toSorted((a, b) => (places.get(a.fund) ?? 0) - (places.get(b.fund) ?? 0));
}
