import { type Balances, type Fund, type Holding, plus } from '../../services/cli/demo/tables/model';
import { type Decimal, decimal, format, money, mulDiv, multiply } from '../../shared/accounting/decimal/decimal';
import { must } from '../../shared/base/collections';

// Everyday events, each as one book would post it to a fund.

const minus = (amount: string): string => money(-decimal(amount));

/** Where an event's money is: in a cash account, by its name, or in what is due or owed. */
type Account = keyof Balances | (string & {});

/** Adds to a cash account, or to a balance as the table shows it. */
export function post(fund: Fund, account: Account, amount: string): void {
  const cash = fund.cash.find(({ name }) => name === account);
  if (cash) cash.balance = plus(cash.balance, amount);
  else fund.balances[account as keyof Balances] = plus(fund.balances[account as keyof Balances], amount);
}

export const holdingOf = (fund: Fund, name: string): Holding & { interest?: string } =>
  must(
    [...fund.shares, ...fund.bonds, ...fund.funds].find((held) => held.name === name),
    name,
  );

export interface Deal {
  quantity: string;
  price: string;
  fees?: string;
  interest?: string;
  through?: Account;
}

function move(fund: Fund, name: string, quantity: Decimal, cost: Decimal, interest: Decimal): void {
  const held = holdingOf(fund, name);
  held.quantity = format(decimal(held.quantity) + quantity);
  held.cost = plus(held.cost, money(cost));
  if (interest) held.interest = plus(held.interest, money(interest));
}

export function buy(
  fund: Fund,
  name: string,
  { quantity, price, fees = '0', interest = '0', through = 'settlement' }: Deal,
): void {
  const cost = multiply(decimal(quantity), decimal(price));
  move(fund, name, decimal(quantity), cost, decimal(interest));
  post(fund, through, money(-cost - decimal(fees) - decimal(interest)));
}

export function sell(
  fund: Fund,
  name: string,
  { quantity, price, fees = '0', interest = '0', through = 'settlement' }: Deal,
): void {
  const held = holdingOf(fund, name);
  const cost = mulDiv(decimal(held.cost), decimal(quantity), decimal(held.quantity));
  move(fund, name, -decimal(quantity), -cost, -decimal(interest));
  post(fund, through, money(multiply(decimal(quantity), decimal(price)) - decimal(fees) + decimal(interest)));
}

export function changeUnits(fund: Fund, id: string, units: string): void {
  const stated = must(
    fund.classes.find((each) => each.id === id),
    id,
  );
  stated.units = plus(stated.units, units);
}

export function pay(fund: Fund, payable: keyof Balances, amount: string, from: string): void {
  for (const account of [payable, from]) post(fund, account, minus(amount));
}

export function transfer(fund: Fund, amount: string, from: string, to: string): void {
  post(fund, from, minus(amount));
  post(fund, to, amount);
}
