import type { CashStatement } from '../../../contracts/files/statements';
import { decimal, money, sum } from '../../accounting/decimal/decimal';

/** Completes a cash statement with whether its movements lead from its opening to its closing. */
export function proved(statement: Omit<CashStatement, 'balanced'>): CashStatement {
  const { movements, ...head } = statement;
  if (head.opening === null || head.closing === null) return { ...head, balanced: null, gap: undefined, movements };
  const gap = decimal(head.closing) - decimal(head.opening) - sum(movements, ({ amount }) => decimal(amount));
  return { ...head, balanced: gap === 0n, gap: gap === 0n ? undefined : money(gap), movements };
}
