import type { CashStatement, StatedMovement, TradesStatement } from '../../../../contracts/files/statements';
import { refOf } from '../../engine/tables/stated-records';
import type { Planning } from './planning';

export function planMovements(
  plan: Planning,
  movements: CashStatement['movements'],
  account: string,
  origin: string,
): void {
  for (const movement of movements) {
    const { date, amount, ref = '', purpose = 'unclassified' } = movement;
    const fields = { date, ref, account, amount };
    plan.drafts.push({
      scope: `cash ${account}`,
      place: refOf(movement, origin),
      event:
        purpose === 'settlement'
          ? { type: 'settlement.completed', ...fields }
          : { type: 'cash.moved', ...fields, purpose },
    });
  }
  const unclassified = movements.filter(({ purpose }) => !purpose).length;
  if (unclassified > 0)
    plan.note('unclassified', `movements with no purpose, which are held in suspense: ${unclassified}`);
}

export function planTrades(
  plan: Planning,
  { trades, movements, others, account = '' }: TradesStatement,
  origin: string,
): void {
  for (const trade of trades) {
    const { date, security, side, quantity, price, amount, fees, ref = '', orderRef } = trade;
    const settleDate = trade.settleDate ?? plan.rules.calendar.after(date) ?? date;
    const event = {
      type: 'trade.executed',
      date,
      ref,
      security,
      side,
      quantity,
      price,
      amount,
      fees,
      settleDate,
      orderRef,
    } as const;
    plan.drafts.push({ scope: `trades ${account}`, place: refOf(trade, origin), event });
  }
  if (trades.some(({ settleDate }) => !settleDate))
    plan.note('settle-date', 'a trade with no settle date settles on the next trading day');

  const rows = (list: StatedMovement[]) =>
    `${list
      .slice(0, 10)
      .map(({ row }) => row)
      .join(', ')}${list.length > 10 ? ' and more' : ''}`;
  const [currency, second] = new Set(movements.flatMap((movement) => movement.currency ?? []));
  if (second && plan.options.cashAccount)
    plan.refuse(
      'currency-differs',
      `the file moves cash in ${currency} and in ${second}, and an account has one currency`,
    );
  const cashAccount = plan.options.cashAccount && plan.cashAccountFor(account, true, currency);
  if (cashAccount) planMovements(plan, movements, cashAccount, origin);
  else if (movements.length > 0) {
    plan.doubt(
      'movements-left-out',
      `rows ${rows(movements)} move cash and would be left out; give cashAccount to book them`,
    );
  }
  if (others.length > 0)
    plan.doubt('rows-left-out', `rows ${rows(others)} are no trade and move no cash, so a book cannot take them`);
}
