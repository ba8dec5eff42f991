import type { BothSides } from '../../../../contracts/primitives';
import type { Deadlines } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { RowOf } from '../schema/tables';

export type Books = BothSides<RowOf<'books'>>;

/** How a fund stands at the start of one step. */
export interface FundView {
  row: RowOf<'funds'>;
  books: Books;
  rules: Rules;
  /** A book has lost events, so nothing is published or restated from it. */
  rebuilding?: boolean;
}

/** Whether Twinbook knew the fund before a day's deadline. Other days are history being loaded, and alert no one. */
export const isLive = ({ since }: RowOf<'funds'>, { publicationMs }: Deadlines): boolean =>
  since !== null && publicationMs > since;
