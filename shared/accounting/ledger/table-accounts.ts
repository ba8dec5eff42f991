import type { BookFlag, BookState, CashBalance, Position } from '../../../contracts/books/closed-day';
import type { CashInTable } from '../../../contracts/events/in-table';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy } from '../../base/collections';
import { ACCOUNT, cashCurrency } from '../chart/accounts';
import { decimal } from '../decimal/decimal';
import { draftOf, unknownIn } from '../instruments/drafts';
import { HOLDING_PARTS, moduleOf, movedSubAccount, subAccount } from '../instruments/modules';
import { credit, debit, type Entry, Ledger, type Posting } from './ledger';

// How a book keeps a valuation table's accounts, on the table's day and on the days that it closes from events.

/** The holding's account in the chart. It is the table's, unless reference data makes it another kind of thing. */
export function accountOf({ kind, local, inTable }: Position): string {
  const { code, offset } = moduleOf(kind);
  if (!inTable) return code;
  return !kind || (inTable.kind && moduleOf(inTable.kind).code === code && !local && !offset) ? inTable.code : code;
}

/** The postings that take holdings from the accounts that their trades are booked in to the table's. */
export function movedPostings(positions: readonly Position[]): Posting[] {
  return positions.flatMap((position) => {
    const [module, code] = [moduleOf(position.kind), position.inTable && accountOf(position)];
    if (!code || code === module.code) return [];
    const cost = decimal(position.cost);
    const amounts = {
      cost,
      valuation: decimal(position.marketValue) - cost,
      interest: decimal(position.interest ?? '0'),
    };
    return HOLDING_PARTS.flatMap((part) => [
      debit(code, amounts[part], movedSubAccount(part)),
      credit(module.code, amounts[part], subAccount(module, part)),
    ]);
  });
}

export const reversed = (postings: readonly Posting[]): Posting[] =>
  postings.map((posting) => ({ ...posting, amount: -posting.amount }));

export function reclassification(before: readonly Position[], after: readonly Position[], event: string): Entry {
  const about = { kind: 'reclassification', event, subject: '' } as const;
  const change = new Ledger();
  change.post({ ...about, postings: [...movedPostings(after), ...reversed(movedPostings(before))] });
  return { ...about, postings: change.subAccounts() };
}

interface Described {
  account: string;
  inTable?: CashInTable;
}

/** The terms, with the cash accounts that only a valuation table has named. */
export function withCashOf(terms: Terms, cash: readonly Described[]): Terms {
  const { cashAccounts = [] } = terms;
  const more = cash.flatMap(({ account, inTable }) => {
    if (!inTable || cashAccounts.some((each) => each.account === account)) return [];
    const currency = inTable.within === undefined ? undefined : cashCurrency(inTable.within, terms);
    const code = ([ACCOUNT.reserve, ACCOUNT.margin] as const).find((each) => each === inTable.code) ?? ACCOUNT.bank;
    return { account, code, currency };
  });
  return more.length === 0 ? terms : { ...terms, cashAccounts: [...cashAccounts, ...more] };
}

export const describedAs = (cash: CashBalance[], known: readonly Described[]): CashBalance[] =>
  cash.map((item) => {
    const inTable = known.find(({ account }) => account === item.account)?.inTable;
    return inTable ? { ...item, inTable } : item;
  });

const NAMED = 10;

/** The securities that lack the same fields, as one text: the first few, and how many more there are. */
export function draftsByUnknown(drafts: readonly Pick<Position, 'security' | 'inTable'>[]): [string, string][] {
  const groups = groupBy(drafts, ({ inTable }) => (inTable ? unknownIn(inTable).join() : ''));
  return [...groups].map(([unknown, own]) => {
    const more = own.length > NAMED ? ` (+${own.length - NAMED})` : '';
    return [
      own
        .slice(0, NAMED)
        .map(({ security }) => security)
        .join(', ') + more,
      unknown,
    ];
  });
}

/** Where the terms do not require reference data, a draft is flagged only if a day closed from events needs more. */
export function draftFlags({ positions }: Pick<BookState, 'positions'>, terms: Terms, stated: boolean): BookFlag[] {
  const required = terms.valuation?.referenceData === 'required';
  const drafts = positions.filter((position) => {
    const draft = draftOf(position);
    return draft && (required || (!stated && (draft.scaled || moduleOf(draft.kind).requires.length > 0)));
  });
  return draftsByUnknown(drafts).map(([subject, value]) => ({ code: 'reference-drafted', subject, value }));
}
