import { bothSides, SIDES, type Side } from '../../../../../contracts/primitives';
import type { ExpectedAccrual } from '../../../../../contracts/reports/yesterday';
import type { Terms } from '../../../../../contracts/terms/terms';
import { daysAfter, daysInYear } from '../../../../../shared/accounting/calendar/date';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  integer,
  mulDiv,
  multiply,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { namesClass } from '../../../../../shared/accounting/terms/draft-terms';
import type { TermsHistory } from '../../../../../shared/accounting/terms/terms-history';
import { indexBy } from '../../../../../shared/base/collections';
import type { AccrualBase } from '../../day/context/day-before';
import { accountKey, accruedIn, FEE_CODES, isCash, monthEndBetween } from './accrual-base';
import { type Accrual, byPace, firstMissingDay, namesOneSide, type Period, risesOf, verdictOn } from './accrual-period';

/** A rate, and the class on whose net assets it is charged. With no class, it is the fund's. */
interface Charge {
  rate: string;
  class?: string;
}

/** How far net assets may have strayed on a missing day, beyond the change from before it to after it. */
const STRAY = decimal('0.02');

function chargesOf({ fees, classes }: Terms, code: string, only?: string): Charge[] {
  if (code === ACCOUNT.custodyFeePayable) return [{ rate: fees.custody }];
  if (code === ACCOUNT.managementFeePayable)
    return [{ rate: fees.management }, ...(fees.floating ? [{ rate: fees.floating.contingent }] : [])];
  if (code !== ACCOUNT.salesServiceFeePayable) return [];
  return classes.flatMap(({ id, salesServiceFee: rate }) => (rate && (only ?? id) === id ? { rate, class: id } : []));
}

/** The fee for some calendar days, each rounded. Undefined if a rate or a class's net assets are not known. */
function feeFor(days: Iterable<string>, base: AccrualBase, history: TermsHistory, code: string, only?: string) {
  let total = 0n;
  for (const day of days) {
    const charges = chargesOf(history.on(day), code, only);
    if (charges.length === 0) return undefined;
    for (const charge of charges) {
      const charged = charge.class ? base.classes.find((item) => item.class === charge.class) : base;
      // Drafted terms have a rate of zero where the table did not show it.
      if (decimal(charge.rate) === 0n || !charged) return undefined;
      total += mulDiv(decimal(charged.netAssets), decimal(charge.rate), integer(daysInYear(day)));
    }
  }
  return total;
}

/** The one class that all of a sales service fee's accounts are named after. */
function classOf({ code, before, today }: Accrual, { classes }: Terms): string | undefined {
  const accounts = SIDES.flatMap((side) => [...before[side], ...today[side]]);
  const [only, other] = classes.filter(({ id }) => accounts.every((account) => namesClass(account, id)));
  return code === ACCOUNT.salesServiceFeePayable && !other ? only?.id : undefined;
}

/**
 * The whole account, unless the root is about one class's fee. The terms give no rate for any other part of one, and a
 * root that is one of several in the account is not told by the account's total.
 */
function wholeAccount({ before, today }: Period, accrual: Accrual): Accrual | undefined {
  const of = (bases: Period['before']) =>
    bothSides((side) => bases[side].accounts.filter(({ code }) => code === accrual.code));
  const whole = { code: accrual.code, before: of(before), today: of(today) };
  const gap = (each: Accrual) => accruedIn(each.today.manager) - accruedIn(each.today.custodian);
  return gap(whole) === gap(accrual) ? whole : undefined;
}

/** Which side has accrued a fee as the terms say, or failing a rate, which has kept the pace. */
export function expectedFee(period: Period, root: Accrual): ExpectedAccrual | undefined {
  const { after, through, before, today, rules } = period;
  const only = rules && classOf(root, rules.terms.on(through));
  const accrual = only ? root : wholeAccount(period, root);
  if (!rules || !accrual) return byPace(period, root);
  const fee = (base: AccrualBase, from = after, to = through) =>
    feeFor(daysAfter(from, to), base, rules.terms, root.code, only);
  const { manager, custodian } = bothSides((side) => fee(before[side]));
  if (manager === undefined || custodian === undefined) return byPace(period, root);

  const missing = firstMissingDay(period);
  const [early = 0n, late = 0n] = missing ? [before, today].map((bases) => fee(bases.manager, missing)) : [];
  const [charge, another] = new Set(
    [...daysAfter(after, through)].flatMap((day) =>
      chargesOf(rules.terms.on(day), root.code, only).map(({ rate }) => rate),
    ),
  );
  const expected = { manager, custodian };
  const expectation = {
    basis: 'terms',
    rate: another ? undefined : charge,
    expected,
    margin: abs(late - early) + multiply(early, STRAY),
  } as const;

  const plain = verdictOn(period, accrual, expectation);
  if (namesOneSide(plain)) return plain;
  if (plain.side === 'both') return missing ? undefined : plain;
  const monthEnd = monthEndBetween(after, through);
  const rises = risesOf(accrual);
  const afterPayment = SIDES.flatMap((side) => {
    const owed = accruedIn(accrual.before[side]);
    const stood = (field: 'monthEnd' | 'quarterEnd') =>
      sum(accrual.before[side], (account) => decimal(account[field] ?? '0'));
    const implied = expected[side] - rises[side];
    const payments = [
      owed,
      monthEnd ? owed + (fee(before[side], after, monthEnd) ?? 0n) : stood('monthEnd'),
      stood('quarterEnd'),
      ...(leftCash(period, side, root.code, implied) ? [implied] : []),
    ];
    return payments.flatMap((paid) => (paid > 0n ? verdictOn(period, accrual, { ...expectation, paid }) : []));
  }).filter(({ side }) => side !== 'neither');
  const [found] = afterPayment;
  if (found)
    return afterPayment.every(({ side }) => side === found.side) && (namesOneSide(found) || !missing)
      ? found
      : undefined;
  // A payable that fell was paid by an amount that is not known, so what was accrued is not known either.
  return missing || SIDES.some((side) => rises[side] < 0n) ? undefined : plain;
}

/** Whether a cash account fell by just this payment, alone or with those of the other fees. */
function leftCash(period: Period, side: Side, code: string, payment: Decimal): boolean {
  const { after, through, before, today, rules } = period;
  const owed = (base: AccrualBase, fee: string) => accruedIn(base.accounts.filter((account) => account.code === fee));
  const others = sum(
    FEE_CODES.filter((fee) => fee !== code),
    (fee) => {
      const accrued = rules && feeFor(daysAfter(after, through), before[side], rules.terms, fee);
      return owed(before[side], fee) + (accrued ?? 0n) - owed(today[side], fee);
    },
  );
  const now = indexBy(today[side].accounts, accountKey);
  return before[side].accounts.filter(isCash).some((account) => {
    const fall = decimal(account.balance) - decimal(now.get(accountKey(account))?.balance ?? '0');
    return fall === payment || fall === payment + others;
  });
}
