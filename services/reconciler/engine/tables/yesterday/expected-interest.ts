import { bothSides, SIDES, type Side } from '../../../../../contracts/primitives';
import type { ExpectedAccrual } from '../../../../../contracts/reports/yesterday';
import type { Terms } from '../../../../../contracts/terms/terms';
import { daysAfter } from '../../../../../shared/accounting/calendar/date';
import { type Decimal, decimal, integer, mulDiv, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { AccrualBase, KeptAccount } from '../../day/context/day-before';
import { isCash } from './accrual-base';
import { type Accrual, byPace, firstMissingDay, namesOneSide, type Period, risesOf, verdictOn } from './accrual-period';

type CashAccount = NonNullable<Terms['cashAccounts']>[number];

/** The leaf that is a cash account of the terms: by its name or code, or as the only one of its kind in both. */
function leafOf(
  { account, code }: CashAccount,
  base: AccrualBase,
  all: readonly CashAccount[],
): KeptAccount | undefined {
  const leaves = base.accounts.filter((leaf) => isCash(leaf) && leaf.code === code);
  const fits = [
    leaves.filter((leaf) => leaf.account === account || leaf.name === account),
    leaves.filter(({ name }) => name.includes(account) || account.includes(name)),
    all.filter((each) => each.code === code).length === 1 ? leaves : [],
  ].find(({ length }) => length > 0);
  return fits?.length === 1 ? fits[0] : undefined;
}

/** Which side has accrued a cash account's interest as the terms say, or failing a rate, which has kept the pace. */
export function expectedInterest(period: Period, accrual: Accrual): ExpectedAccrual | undefined {
  const accounts = period.rules?.terms.on(period.through).cashAccounts ?? [];
  const rises = risesOf(accrual);
  // Interest that fell was received, and a table does not say how much of it.
  if (SIDES.some((side) => rises[side] < 0n)) return undefined;
  const trials = accounts.flatMap((account) => {
    const verdicts = verdictsFor(period, accrual, account, accounts);
    const isNamed = (side: Side) => {
      const cash = leafOf(account, period.today[side], accounts);
      return cash !== undefined && accrual.today[side].some(({ name }) => name.includes(cash.name));
    };
    return verdicts.length > 0 ? { verdicts, named: SIDES.some(isNamed) } : [];
  });
  const named = trials.filter((trial) => trial.named);
  // Where no name ties the interest to an account, only an accrual that is exactly that account's does.
  const verdicts = (named.length > 0 ? named : trials).flatMap((trial) => trial.verdicts);
  const [met, ...others] = verdicts.filter(({ side }) => side !== 'neither');
  if (met)
    return others.every(({ side }) => side === met.side) && (named.length > 0 || namesOneSide(met)) ? met : undefined;
  return named.length === 1 && !firstMissingDay(period) ? verdicts[0] : byPace(period, accrual);
}

/** Systems differ on whether the last day earns on its opening or its closing balance, so both are tried. */
function verdictsFor(
  period: Period,
  accrual: Accrual,
  cash: CashAccount,
  all: readonly CashAccount[],
): ExpectedAccrual[] {
  const { after, through, rules } = period;
  const days = [...daysAfter(after, through)].map((date) => {
    const inForce = rules?.terms.on(date).cashAccounts?.find(({ account }) => account === cash.account);
    return {
      date,
      rate: decimal(inForce?.interestRate ?? '0'),
      year: integer(inForce?.dayCount === 'ACT/365' ? 365 : 360),
    };
  });
  const leaves = (bases: Period['before']) => bothSides((side) => leafOf(cash, bases[side], all));
  const [opening, closing] = [leaves(period.before), leaves(period.today)];
  // A foreign account's interest moves with the exchange rate as well.
  const isForeign = cash.currency !== undefined && cash.currency !== rules?.terms.on(through).currency;
  if (isForeign || days.some(({ rate }) => rate === 0n) || SIDES.some((side) => !opening[side] || !closing[side]))
    return [];
  const balance = (leaf?: KeptAccount): Decimal => (leaf && decimal(leaf.balance) > 0n ? decimal(leaf.balance) : 0n);
  const rate = days.every((day) => day.rate === days[0]?.rate) ? cash.interestRate : undefined;
  return [closing, opening].map((last) => {
    const expected = bothSides((side) =>
      sum(days, (day) => mulDiv(balance((day.date === through ? last : opening)[side]), day.rate, day.year)),
    );
    return verdictOn(period, accrual, { basis: 'terms', rate, expected });
  });
}
