import type { TLiteral, TSchema } from '@sinclair/typebox';
import type { Role } from '../../../../contracts/api/access';
import type { Seen } from '../../../../contracts/books/corrections';
import type { Change } from '../../../../contracts/casework/approvals';
import type { BothSides, Side } from '../../../../contracts/primitives';
import type { FundTransaction } from './reconciler';

export type ChangeOf<K extends Change['kind']> = Extract<Change, { kind: K }>;

export interface Grounds {
  /** The day or the break that the change is about. */
  subject: string;
  /** A digest of what the asker saw. If it has changed by the time of approval, the request is stale. */
  basis: string;
  /** Set if the two people must be of different sides. It names the side that approves what an administrator asks. */
  acrossSides?: Side;
  /** How much of each book the asker could see. A book checks a correction against it. */
  seen?: BothSides<Seen>;
}

export interface Approved extends Pick<Grounds, 'subject' | 'basis'> {
  id: number;
  /** Who asked, and who approved. */
  by: [string, string];
}

/** One kind of change that needs a second person. */
export interface ChangeKind<C> {
  /** Throws if the change cannot be made now. It runs when the change is asked for, and again on approval. */
  check(tx: FundTransaction, change: C): Promise<Grounds>;
  apply(tx: FundTransaction, change: C, approved: Approved): Promise<void>;
  /** Any operator, if left out. */
  askers?(change: C): readonly Role[] | undefined;
  /** Any operator, if left out. */
  approvers?(change: C): readonly Role[];
  /** Set if not every reader may see such a request. `refusal` is what the others are told. */
  confidential?: { readers: readonly Role[]; refusal: string };
}

/** A duty's kind of change, with the schema that a request for it must fit. */
export interface DutyChange extends ChangeKind<Change> {
  schema: TSchema & { properties: { kind: TLiteral<string> } };
}

export const dutyChange = <Schema extends DutyChange['schema'] & { static: Change }>(
  schema: Schema,
  kind: ChangeKind<Schema['static']>,
): DutyChange => ({ ...kind, schema });
