import type { CashStatement } from '../../../contracts/files/statements';
import { decimal, money, sum } from '../../accounting/decimal/decimal';

/** Adds to a cash statement whether its opening balance plus its movements equals its closing balance. */
export function withBalanceCheck(statement: Omit<CashStatement, 'balanced'>): CashStatement {
  const { movements, ...head } = statement;
  if (head.opening === null || head.closing === null) return { ...head, balanced: null, gap: undefined, movements };
  const gap = decimal(head.closing) - decimal(head.opening) - sum(movements, ({ amount }) => decimal(amount));
  return { ...head, balanced: gap === 0n, gap: gap === 0n ? undefined : money(gap), movements };
}
