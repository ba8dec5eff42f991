import type { BookState, CashBalance, Position } from '../../../../../contracts/books/closed-day';
import { bothSides, otherSide, SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { draftOf } from '../../../../../shared/accounting/instruments/drafts';
import { cashBalances } from '../../../../../shared/accounting/ledger/cash';
import { credit, debit, Ledger, type Posting, postingOf } from '../../../../../shared/accounting/ledger/ledger';
import { movedPostings, reversed } from '../../../../../shared/accounting/ledger/table-accounts';
import { indexBy } from '../../../../../shared/base/collections';
import type { Days } from './day-context';

/** Where term deposits are compared if the other book has no account of the same name. */
export const TERM_DEPOSITS = 'term deposits';

const isFromTable = ({ cash, positions }: BookState) =>
  [cash, positions].some((list) => list.some(({ inTable }) => inTable));

/**
 * Both days as their ledgers can be compared. A book that follows a valuation table has that table's accounts, and the
 * other book need not. So holdings go back to the accounts of their trades, and a cash account that only one book keeps
 * apart joins the one that the other has its money in. A term deposit never joins a current account.
 */
export function likeForLike(days: Days): Days {
  if (!SIDES.some((side) => isFromTable(days[side].state))) return days;
  return bothSides((side) => {
    const { state, stated } = days[side];
    const other = days[otherSide(side)].state;
    const { positions, interest } = stated ? readWith(state, other) : { positions: state.positions, interest: [] };
    const ledger = new Ledger(state.accounts);
    const postings = [...reversed(movedPostings(state.positions)), ...joinedCash(state, other.cash), ...interest];
    ledger.post({ kind: 'reclassification', event: 'comparison', subject: '', postings });
    const accounts = ledger.balances();
    const plain = positions.map(({ inTable: _, ...position }) => position);
    return { ...days[side], state: { ...state, accounts, cash: cashBalances(accounts), positions: plain } };
  });
}

function joinedCash({ cash, accounts }: BookState, others: readonly CashBalance[]): Posting[] {
  return cash.flatMap(({ account, code, inTable }) => {
    const into = inTable?.term ? TERM_DEPOSITS : inTable?.within;
    if (into === undefined || others.some((other) => other.account === account)) return [];
    const own = accounts.filter((held) => held.code === code && held.detail === account).map(postingOf);
    return own.flatMap((held) => [
      { ...held, amount: -held.amount, local: -(held.local ?? 0n) },
      { ...held, detail: into },
    ]);
  });
}

/**
 * Reads a table's drafts with the other book's reference data. They take its kinds, and the interest that it accrues on
 * them leaves the table's interest receivable, where any difference in that interest then shows.
 */
function readWith(
  { positions, accounts }: BookState,
  other: BookState,
): { positions: Position[]; interest: Posting[] } {
  const defined = indexBy(other.positions, ({ security }) => security);
  const listsInterest = accounts.some(({ code }) => code === ACCOUNT.interestReceivable);
  const interest: Posting[] = [];
  const read = positions.map((position) => {
    const theirs = draftOf(position) && defined.get(position.security);
    if (!theirs?.kind) return position;
    const accrued = listsInterest && theirs.quantity === position.quantity ? theirs.interest : undefined;
    if (accrued)
      interest.push(
        debit(ACCOUNT.bonds, decimal(accrued), 'interest'),
        credit(ACCOUNT.interestReceivable, decimal(accrued)),
      );
    return { ...position, kind: theirs.kind, interest: accrued };
  });
  return { positions: read, interest };
}
