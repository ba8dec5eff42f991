import type { DistributionRecord, PocketRecord, UnitsRecord } from '../../../contracts/books/records';
import type { RedemptionFigure } from '../../../contracts/events/events';
import { ACCOUNT, CONTINGENT } from '../chart/accounts';
import { type Decimal, decimal, multiply } from '../decimal/decimal';
import { credit, debit, type Entry, type Posting } from './ledger';

/** A confirmation's figure, negative for a redemption. */
export const dealt = (record: UnitsRecord, figure: 'units' | 'amount'): Decimal =>
  record.kind === 'subscription' ? decimal(record[figure]) : -decimal(record[figure]);

/** Where a redemption's charges and refunds go. Together they are what it takes beyond the investor's amount. */
function charges(record: UnitsRecord): Posting[] {
  const posting = (figure: RedemptionFigure, post: typeof debit, code: string, detail = '') => {
    const amount = record[figure];
    return amount === undefined ? [] : post(code, decimal(amount), detail, record.currency);
  };
  return [
    posting('fundFee', credit, ACCOUNT.otherIncome),
    posting('agentFee', credit, ACCOUNT.redemptionFeesPayable),
    posting('excessFee', credit, ACCOUNT.managementFeePayable),
    posting('contingentEarned', debit, ACCOUNT.managementFeePayable, CONTINGENT),
    posting('contingentEarned', credit, ACCOUNT.managementFeePayable),
    posting('contingentRefund', debit, ACCOUNT.managementFeePayable, CONTINGENT),
    posting('serviceFeeRefund', debit, ACCOUNT.salesServiceFeePayable, record.class),
  ].flat();
}

/** What the units were dealt for, before charges and refunds, in the class's currency. Negative for a redemption. */
export const grossDealt = (record: UnitsRecord): Decimal =>
  charges(record).reduce((total, { amount }) => total + amount, dealt(record, 'amount'));

function owedIn({ kind, via }: UnitsRecord): string {
  if (via === 'reinvestment') return ACCOUNT.distributionsPayable;
  return kind === 'subscription' ? ACCOUNT.subscriptionsReceivable : ACCOUNT.redemptionsPayable;
}

/** Capital moves at par, and equalisation takes the rest. */
export function unitsEntry(record: UnitsRecord): Entry {
  const { currency, par: parValue = '1' } = record;
  const [gross, par] = [grossDealt(record), multiply(dealt(record, 'units'), decimal(parValue))];
  const equalisation = currency
    ? [credit(ACCOUNT.equalisation, gross, record.class, currency), debit(ACCOUNT.equalisation, par, record.class)]
    : [credit(ACCOUNT.equalisation, gross - par, record.class)];
  const postings = [
    debit(owedIn(record), dealt(record, 'amount'), '', currency),
    ...charges(record),
    credit(ACCOUNT.capital, par, record.class),
    ...equalisation,
  ];
  return { kind: 'units', event: record.event, subject: record.ref, postings };
}

/** On its settle date a redemption is set against the subscriptions, which leaves the one amount that moves. */
export const nettingPostings = (owed: Decimal, currency: string | undefined): Posting[] => [
  credit(ACCOUNT.redemptionsPayable, owed, '', currency),
  debit(ACCOUNT.subscriptionsReceivable, owed, '', currency),
];

export function distributionEntry({ event, ref, amount = '0', currency, ...record }: DistributionRecord): Entry {
  const postings = [
    debit(ACCOUNT.undistributedProfit, decimal(amount), record.class, currency),
    credit(ACCOUNT.distributionsPayable, decimal(amount), '', currency),
  ];
  return { kind: 'distribution', event, subject: ref, postings };
}

export function pocketEntry({ event, ref, pocket, amount = '0' }: PocketRecord): Entry {
  const postings = [
    debit(ACCOUNT.equalisation, decimal(amount), pocket),
    credit(ACCOUNT.otherPayables, decimal(amount)),
  ];
  return { kind: 'side-pocket', event, subject: ref, postings };
}
