import { bothSides, SIDES } from '../../../../../contracts/primitives';
import type { Possibility, TableCause } from '../../../../../contracts/reports/causes';
import { ACCOUNT, FEE_ACCOUNTS } from '../../../../../shared/accounting/chart/accounts';
import { abs, decimal, divide, format, money, multiply, sum } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../../shared/base/collections';
import { type LeafGap, sideWithMore, stillOpen, takeAll } from '../gaps/gap';
import { isUnpaired } from '../gaps/leaf-gaps';
import { INTEREST_PAYABLE, isDerivative } from '../gaps/lines';
import type { Holding } from '../gaps/sheet';
import { COMMISSION_PAYABLE, type Explanation, FEN, isCash, shown, size } from './explanation';

type Kind = [cause: TableCause, result: string];

const fee = (expense: string): Kind => ['fee-accrual', expense];

/** What a difference in each account is when it stands alone, and where it is charged. */
const KINDS: Record<string, Kind> = {
  ...Object.fromEntries(Object.values(FEE_ACCOUNTS).map(({ payable, expense }) => [payable, fee(expense)])),
  [COMMISSION_PAYABLE]: fee(ACCOUNT.transactionCosts),
  '2210': fee('6408'),
  [ACCOUNT.accruedExpenses]: fee(ACCOUNT.otherExpenses),
  [ACCOUNT.prepaid]: fee(ACCOUNT.otherExpenses),
  [ACCOUNT.interestReceivable]: ['interest-accrual', ACCOUNT.interestIncome],
  [INTEREST_PAYABLE]: ['interest-accrual', ACCOUNT.interestExpense],
  [ACCOUNT.taxesPayable]: ['tax', ACCOUNT.taxes],
  '1811': ['tax', '6801'],
  '2901': ['tax', '6801'],
  [ACCOUNT.dividendsReceivable]: ['corporate-action', ACCOUNT.investmentIncome],
  [ACCOUNT.distributionsPayable]: ['other', ACCOUNT.undistributedProfit],
};

function kindOf(gap: LeafGap): Kind {
  const { code, path } = gap;
  if (isCash(gap)) return ['cash', ACCOUNT.otherExpenses];
  if (code === ACCOUNT.otherPayables && /费|报酬/.test(path)) return fee(ACCOUNT.otherExpenses);
  // A swap or an option that is traded over the counter has no quantity, only its valuation.
  if (isDerivative(code) && /估值|估增|公允|浮动|盈亏/.test(path)) return ['price', ACCOUNT.fairValueGains];
  return KINDS[code] ?? ['other', ACCOUNT.otherIncome];
}

/** What is left of a balance's difference when nothing else goes with it. `others` are its surcharges. */
export function explainBalance(gap: LeafGap, others: LeafGap[], holdings: ReadonlyMap<string, Holding>): Explanation {
  const unpaired = isUnpaired(gap.lines);
  const [kind, result] = kindOf(gap);
  const cause = unpaired || !gap.left.value ? 'other' : kind;
  // A liability is worded as what is owed.
  const sign = gap.code.startsWith('2') ? -1n : 1n;
  const whole = gap.left.value === gap.whole.value;
  const common = { side: sideWithMore(sign * gap.left.value), subject: gap.label, amount: size(gap.left.value) };
  const balances = shown((side) => sign * gap.balance[side]);
  const event = unpaired ? 'sub-accounts' : (EVENTS[cause] ?? 'balance');
  const possibility: Possibility =
    event === 'dividend'
      ? dividend(gap, common, holdings)
      : { event, ...common, ...((whole || event !== 'balance') && balances) };
  const facts = {
    either: [possibility],
    tax: others.length > 0 ? money(sum(others, ({ left }) => left.value)) : undefined,
    elsewhere: whole ? undefined : money(gap.whole.value - gap.left.value),
  };
  return { cause, root: gap, shares: [gap, ...others].map((each) => takeAll(each)), facts, result };
}

const EVENTS: Partial<Record<TableCause, Possibility['event']>> = {
  'fee-accrual': 'accrual',
  'interest-accrual': 'accrual',
  tax: 'accrual',
  'corporate-action': 'dividend',
  price: 'price',
};

function dividend(
  gap: LeafGap,
  common: Omit<Possibility, 'event'>,
  holdings: ReadonlyMap<string, Holding>,
): Possibility {
  if (SIDES.every((side) => gap.balance[side]))
    return { event: 'accrual', ...common, ...bothSides((side) => money(gap.balance[side])) };
  const held = holdings.get(gap.security ?? '');
  const [amount, quantity] = [abs(gap.left.value), decimal(held?.quantity ?? '0')];
  const each = quantity > 0n ? divide(amount, quantity, 4) : 0n;
  // The shares held today need not be those that earned it, so the rate is given only if it comes out exactly.
  const price = each && abs(multiply(each, quantity) - amount) <= FEN ? format(each, 2) : undefined;
  return { event: 'dividend', ...common, counterpart: held?.parts[0]?.name, price };
}

/** An amount that the two sides keep in different sub-accounts of one account. */
export function explainOtherAccounts(leaves: readonly LeafGap[]): Explanation[] {
  const open = stillOpen(leaves).filter((gap) => !isCash(gap) && gap.left.value);
  const groups = groupBy(open, ({ code, left }) => `${code} ${abs(left.value)}`);
  return [...groups.values()].flatMap(([first, second, third]): Explanation[] => {
    if (!first || !second || third || first.left.value === second.left.value) return [];
    const side = sideWithMore(first.code.startsWith('2') ? -first.left.value : first.left.value);
    const label = (gap: LeafGap) => (first.label === second.label ? `${gap.label} (${gap.key})` : gap.label);
    const either: Possibility[] = [
      {
        event: 'other-account',
        side,
        subject: label(first),
        counterpart: label(second),
        amount: size(first.left.value),
      },
    ];
    return [
      {
        cause: 'other',
        root: first,
        shares: [takeAll(first), takeAll(second)],
        facts: { either },
        result: ACCOUNT.otherIncome,
      },
    ];
  });
}
