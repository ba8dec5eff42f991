import { open } from './preset';

// What several agreements leave open. A preset overrides whatever its own agreement settles.

export const MAINLAND = {
  currency: open('CNY', 'The books are kept in yuan.'),
  calendar: open('XSHG', "Working days are taken to be the Shanghai exchange's trading days."),
};

export const NAV_DECIMALS = open(4, 'Unit NAV is rounded half up to 0.0001.');

export const PAR = open('1', 'One unit was first sold at this price.');

export const BANK = open(
  { account: 'bank', code: '1002', interestRate: '0.0035', dayCount: 'ACT/360' },
  "The custody account. Enter the bank's own rate: interest accrues on it daily.",
);
export const RESERVE = open({ account: 'reserve', code: '1021' }, 'The settlement reserve.');
export const MARGIN = open({ account: 'margin', code: '1031' }, 'Margin held by the futures broker.');

export const VALUATION = {
  referenceData: open('required', 'A book waits for an unknown instrument, and never takes it for a share.'),
  bonds: open('third-party', "Bonds take a pricing service's clean price, plus accrued interest."),
  convertibles: open('clean', "A convertible's close has the accrued interest taken out."),
  dualListed: open('own-market', 'A security listed twice takes the price of the market where it is held.'),
  suspendAt: open('0.5', "A day is flagged once this share of the previous day's net assets has no usable price."),
  extraDays: open(['half-year-end', 'year-end'], 'These are valued even when the market is shut.'),
};

export const REGISTRAR = {
  subscriptionDays: open(2, 'Subscription cash arrives on T+2.'),
  redemptionDays: open(3, 'Redemption cash leaves on T+3.'),
  conversionDays: open(3, 'Conversions settle with redemptions.'),
};

export const DISTRIBUTIONS = {
  reinvestment: open(true, 'Holders may take new units in place of cash.'),
  payWithinDays: open(15, 'Working days from the base date to payment.'),
};

export const CADENCE = {
  trades: open('daily', 'Trades are matched every day.'),
  cash: open('daily', 'Cash is compared every day.'),
  securities: open('daily', 'Holdings are compared every day.'),
  certificates: open('monthly', 'Physical certificates are counted at month end.'),
};

export const STATEMENT_WARNING = {
  warningDays: open(2, 'Working days before a deadline at which on-call is reminded.'),
};

export const YOUNG_FUND = 'A fund under two months old may leave it out: set `from` to that date.';

export const ROUTINE = {
  timeZone: open('Asia/Shanghai', 'The zone of every time in these terms.'),
  deadlines: open({ feed: '19:00', publication: '21:00' }, 'When both books should have closed, and the NAV is due.'),
  escalateAfterDays: open(3, 'Working days until an open break escalates.'),
  confirmationLagDays: open(1, 'The registrar confirms on T+1.'),
  crossApproval: open(true, "What frees one side from a duty or a debt needs the other side's approval."),
  tolerances: open({}, 'No difference is absorbed, however small.'),
};
