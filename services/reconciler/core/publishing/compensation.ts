import type { UnitsRecord } from '../../../../contracts/books/records';
import type { Compensation, ErrorCause, Publication, Restatement } from '../../../../contracts/reports/publication';
import type { Terms } from '../../../../contracts/terms/terms';
import { PUBLICATION_SENTENCES as SENTENCES } from '../../../../contracts/wording/publication';
import {
  abs,
  type Decimal,
  decimal,
  money,
  mulDiv,
  multiply,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import type { Rates } from '../../../../shared/accounting/market/rates';

export interface NavError {
  publication: Publication;
  restatement: Restatement;
  cause: ErrorCause;
  terms: Terms;
  /** The manager's, on the day in error. */
  rates: Rates;
  confirmedOn?: string;
  /** The confirmations that were dealt at the published NAV. Absent until that day is closed from events. */
  confirmations?: readonly UnitsRecord[];
}

/**
 * A NAV that was too high overcharged subscribers and overpaid redeemers out of the fund; one too low did the reverse.
 * Each loser is made whole, so the two are added and not netted.
 */
export function compensationFor(error: NavError): Compensation {
  const { restatement, confirmations = [], confirmedOn, cause } = error;
  const classes = restatement.grades.map((grade) => {
    const excess = decimal(grade.published) - decimal(grade.corrected);
    const unitsOf = (kind: UnitsRecord['kind']) =>
      sum(confirmations, (record) =>
        record.class === grade.class && record.kind === kind ? decimal(record.units) : 0n,
      );
    const [subscribed, redeemed] = [unitsOf('subscription'), unitsOf('redemption')];
    const toInvestors = multiply(excess > 0n ? subscribed : redeemed, abs(excess));
    const toFund = multiply(excess > 0n ? redeemed : subscribed, abs(excess));
    return {
      class: grade.class,
      currency: restatement.classes.find((value) => value.class === grade.class)?.currency,
      subscribedUnits: money(subscribed),
      redeemedUnits: money(redeemed),
      fundGain: money(toInvestors - toFund),
      owedToInvestors: money(toInvestors),
      owedToFund: money(toFund),
    };
  });
  const total = sum(classes, ({ owedToInvestors, owedToFund, currency }) =>
    error.rates.convert(decimal(owedToInvestors) + decimal(owedToFund), currency),
  );
  const [manager, custodian, reason] = shares(total, error);
  const final = error.confirmations !== undefined;
  return { confirmedOn, final, classes, cause, managerBears: money(manager), custodianBears: money(custodian), reason };
}

function shares(total: Decimal, { publication, cause, terms }: NavError): [Decimal, Decimal, string] {
  if (cause === 'market-data' || cause === 'force-majeure') {
    return [0n, 0n, SENTENCES.exempt[0]];
  }
  if (cause === 'manager-data') return [total, 0n, SENTENCES.managerData[0]];
  if (publication.dissent) return [total, 0n, SENTENCES.unconfirmed[0]];
  const [management, custody] = [decimal(terms.fees.management), decimal(terms.fees.custody)];
  if (management + custody === 0n) {
    return [total, 0n, SENTENCES.noFees[0]];
  }
  const custodian = custody === 0n ? 0n : mulDiv(total, custody, management + custody);
  return [total - custodian, custodian, SENTENCES.confirmed[0]];
}
