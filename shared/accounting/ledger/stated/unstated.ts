import type { BookState, Due } from '../../../../contracts/books/closed-day';
import { groupBy, indexBy, sortedUnion } from '../../../base/collections';
import { abs, decimal, money, sum } from '../../decimal/decimal';
import { apportion, unrealisedIn } from '../classes';
import { OWED_IN } from '../entries';

const totalOf = (dues: readonly Due[]) => sum(dues, ({ amount }) => decimal(amount));

/**
 * Gives the table's dues the settle dates that the book expected, as far as the table's amount covers them. The rest is
 * due at once.
 */
function datedDues(stated: readonly Due[], expected: readonly Due[], date: string): Due[] {
  const byAccount = (dues: readonly Due[]) => groupBy(dues, ({ kind, currency }) => `${OWED_IN[kind]} ${currency}`);
  const [table, book] = [byAccount(stated), byAccount(expected)];
  return sortedUnion(table.keys(), book.keys()).flatMap((account) => {
    const [owed = [], known = []] = [table.get(account), book.get(account)];
    if (totalOf(owed) === totalOf(known)) return known;
    const later = known.filter(({ settleDate = '' }) => settleDate > date);
    const rest = totalOf(owed) - totalOf(later);
    const fits = totalOf(later) * totalOf(owed) > 0n && abs(totalOf(later)) <= abs(totalOf(owed));
    if (!owed[0] || !fits) return owed;
    return rest === 0n ? later : [{ ...owed[0], amount: money(rest) }, ...later];
  });
}

/**
 * Adds to a table's balances what no table shows, from the book as its own events would have left it: when amounts fall
 * due, which expenses are being spread, what has been distributed, and how much of the profit is realised.
 */
export function withUnstated(stated: BookState, expected: BookState): BookState {
  const held = indexBy(expected.positions, ({ security }) => security);
  const positions = stated.positions.map((position) => {
    const { cost, historicCost } = held.get(position.security) ?? {};
    return historicCost && cost === position.cost ? { ...position, historicCost } : position;
  });
  const gains = apportion(
    unrealisedIn(positions) - unrealisedIn(expected.positions),
    stated.classes.map(({ netAssets }) => decimal(netAssets)),
  );
  const classes = stated.classes.map((value, index) => {
    const { unrealised = '0', distributed } = expected.classes.find((each) => each.class === value.class) ?? {};
    const part = decimal(unrealised) + (gains[index] ?? 0n);
    return { ...value, unrealised: part === 0n ? undefined : money(part), distributed };
  });
  const { spreading, plans } = expected;
  return { ...stated, positions, classes, dues: datedDues(stated.dues, expected.dues, stated.date), spreading, plans };
}
