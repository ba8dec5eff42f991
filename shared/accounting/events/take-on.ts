import { CHART, isBalanceSheet } from '../../../contracts/books/chart';
import type { Due } from '../../../contracts/books/closed-day';
import type { Balances } from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { InputError } from '../../base/input-error';
import { requireDistinct } from '../../base/schema';
import { ACCOUNT, CASH_CODES, FUTURES_OFFSET, foreign } from '../chart/accounts';
import { type Decimal, decimal, money, multiply, sum } from '../decimal/decimal';
import { isHoldingAccount } from '../instruments/modules';

const CODE = 'event-invalid';

export const takeOnValue = ({ quantity, price, value }: Balances['positions'][number]): Decimal =>
  value === undefined ? multiply(decimal(quantity), decimal(price)) : decimal(value);

/** Receivables and payables as one list. Positive is owed to the fund. */
export const owedAtTakeOn = ({ receivables = [], payables = [] }: Pick<Balances, 'receivables' | 'payables'>) =>
  [receivables, payables].flatMap((items, isPayable) =>
    items.map(({ amount, value = amount, class: id, detail = id, ...item }) => {
      const sign = isPayable ? -1n : 1n;
      return { ...item, detail, amount: sign * decimal(amount), value: sign * decimal(value) };
    }),
  );

const DUE_KIND = new Map<string, Due['kind']>([
  [ACCOUNT.settlement, 'settlement'],
  [ACCOUNT.subscriptionsReceivable, 'subscription'],
  [ACCOUNT.redemptionsPayable, 'redemption'],
  [ACCOUNT.dividendsReceivable, 'dividend'],
  [ACCOUNT.distributionsPayable, 'distribution'],
]);

/**
 * An amount with no settle date falls due on `firstDay`, so that it shows as overdue if it is never paid, unless it
 * is `ofTable`. Interest becomes a due only if it has a date, as it may still be accruing.
 */
export const duesAtTakeOn = (event: Balances, firstDay: string, terms: Terms, ofTable = false): Due[] =>
  owedAtTakeOn(event).flatMap(({ account, detail, amount, settleDate, currency: named }) => {
    let kind = DUE_KIND.get(account);
    if (account === ACCOUNT.interestReceivable && settleDate) kind = 'coupon';
    if (account === ACCOUNT.derivatives && detail === FUTURES_OFFSET) kind = 'variation-margin';
    const currency = foreign(named, terms);
    return kind
      ? [
          {
            kind,
            settleDate: settleDate ?? firstDay,
            amount: money(amount),
            ...(ofTable && !settleDate && { assumed: true }),
            ...(currency && { currency }),
          },
        ]
      : [];
  });

/** Throws unless the take-on balances are whole and add up. */
export function checkTakeOn(event: Balances): void {
  const { cash, positions, classes } = event;
  requireDistinct(
    cash.map(({ account }) => account),
    CODE,
    (index) => `cash[${index}].account`,
  );
  requireDistinct(
    positions.map(({ security }) => security),
    CODE,
    (index) => `positions[${index}].security`,
  );
  requireDistinct(
    classes.map((value) => value.class),
    CODE,
    (index) => `classes[${index}].class`,
  );
  for (const list of ['cash', 'positions'] as const) {
    event[list].forEach(({ inTable }, index) => {
      if (!inTable || (list === 'cash' ? CASH_CODES.includes(inTable.code) : CHART.has(inTable.code))) return;
      const field = `${list}[${index}].inTable.code`;
      throw new InputError(CODE, `${field} must be a code of the chart that can hold ${list}`, field);
    });
  }
  for (const list of ['receivables', 'payables'] as const) {
    event[list]?.forEach(({ account, class: id = '', detail = id }, index) => {
      if (isHoldingAccount(account, detail)) {
        const field = `${list}[${index}].detail`;
        throw new InputError(CODE, `${field} names a sub-account that only positions can fill`, field);
      }
      if (CHART.has(account) && isBalanceSheet(account) && ![...CASH_CODES, ACCOUNT.shares].includes(account)) return;
      const field = `${list}[${index}].account`;
      const wanted = 'an asset or liability code from the chart, other than those of cash and shares';
      throw new InputError(CODE, `${field} must be ${wanted}, not "${account}"`, field);
    });
  }
  const banked = sum(cash, ({ balance, value = balance }) => decimal(value));
  const held = sum(positions, takeOnValue);
  const owed = sum(owedAtTakeOn(event), ({ value }) => value);
  const stated = sum(classes, ({ netAssets }) => decimal(netAssets));
  const gap = stated - banked - held - owed;
  if (gap === 0n) return;
  throw new InputError(
    'take-on-unbalanced',
    `the take-on does not add up, by a gap of ${money(gap)}: the classes' net assets are ${money(stated)}, but cash ` +
      `${money(banked)} + positions ${money(held)} + receivables less payables ${money(owed)} is ${money(stated - gap)}`,
    'classes',
  );
}
