import type { MovementRecord, TradeRecord } from '../../../../../contracts/books/records';
import type { BothSides } from '../../../../../contracts/primitives';
import type { Break, EvidenceVerdict } from '../../../../../contracts/reports/report';

/** The upload that a statement came in, and the kind of third party that issued it. */
export type EvidenceOrigin = Pick<EvidenceVerdict, 'upload' | 'source'>;

/** The records that are left on each side when one book is matched against a third party. */
export interface UnmatchedRecords<R> {
  book: R[];
  stated: R[];
}

/** What is still open after comparing each book with a third party, for one cash account or for the trades. */
export interface OpenComparison<R> extends BothSides<UnmatchedRecords<R>> {
  /** The latest statement that the records were compared with. */
  witness: EvidenceOrigin;
  /** Of the records in open breaks between the two books, the events of those that the third party confirms. */
  borneOut: BothSides<string[]>;
}

/**
 * A break in which a third party contradicts both books. `anchor` names what it is about, so that it keeps its id from
 * day to day.
 */
export interface EvidenceBreak {
  anchor: string;
  break: Break;
}

/** What the next day needs of the evidence so far. It is stored as JSON, so its property names cannot change. */
export interface EvidenceCarry {
  /** The open breaks against both books. */
  charges: EvidenceBreak[];
  /** The last closing balance that a statement gave for each account. */
  closings: [account: string, balance: string][];
  movements: [account: string, OpenComparison<MovementRecord>][];
  trades?: OpenComparison<TradeRecord> | undefined;
}

export const NO_EVIDENCE: EvidenceCarry = { charges: [], closings: [], movements: [] };
