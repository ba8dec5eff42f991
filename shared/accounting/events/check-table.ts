import { Type } from '@sinclair/typebox';
import type { Balances } from '../../../contracts/events/events';
import { ValuationStatement } from '../../../contracts/files/statements';
import { Signed } from '../../../contracts/primitives';
import { groupBy, indexBy, sortedUnion } from '../../base/collections';
import { InputError, quoted } from '../../base/input-error';
import { conform, fits } from '../../base/schema';
import { ACCOUNT, CASH_CODES, OTHER_INVESTMENTS } from '../chart/accounts';
import { type Decimal, decimal, format, sum } from '../decimal/decimal';
import { pairCash } from './table-cash';
import { owedAtTakeOn, takeOnValue } from './take-on';

const WithTable = Type.Object({ table: ValuationStatement });

/** The fields of a table, at any depth, that hold a figure. Its schema has them as plain text. */
const FIGURES = new Set(
  [
    'totalAssets totalLiabilities netAssets units unitNav sidePockets quantity cost marketValue price shadowValue',
    'balance local value stated computed gap',
  ].flatMap((names) => names.split(' ')),
);

/** An event that was stored before tables were checked may have a sender's own field of this name. */
export const tableOf = (event: Balances): ValuationStatement | undefined =>
  fits(ValuationStatement, event.table) ? event.table : undefined;

/** The first figure that is no decimal string. Its path is made only on the way back, as a table has thousands. */
function badFigureIn(value: object): { path: string; text: string } | undefined {
  for (const key of Object.keys(value)) {
    const inner: unknown = Reflect.get(value, key);
    const isBad = typeof inner === 'string' && FIGURES.has(key) && !fits(Signed, inner);
    const bad = isBad ? { path: '', text: inner } : typeof inner === 'object' && inner && badFigureIn(inner);
    if (bad) return { ...bad, path: `${Array.isArray(value) ? `[${key}]` : `.${key}`}${bad.path}` };
  }
  return undefined;
}

function checkFigures(table: ValuationStatement): void {
  const bad = badFigureIn(table);
  if (!bad) return;
  const field = `table${bad.path}`;
  throw new InputError('event-invalid', `${field} must be a decimal string, not ${quoted(bad.text)}`, field);
}

function contradiction(what: string, inTable: string, inEvent: string): InputError {
  const message = `table contradicts the event's own balances: ${what} is ${inTable} in the table, and ${inEvent} in the event`;
  return new InputError('table-contradicts', message, 'table');
}

function same(what: string, inTable: Decimal, inEvent: Decimal): void {
  if (inTable !== inEvent) throw contradiction(what, format(inTable, 2), format(inEvent, 2));
}

const total = <K extends string>(items: readonly Record<K, string>[] | undefined, field: K): Decimal =>
  sum(items ?? [], (item) => decimal(item[field]));

/**
 * Throws unless the event's table says what its balances do. Two books are compared by their tables, so a table that
 * differs from its book could have a difference between the books pass as agreed.
 */
export function checkTable(event: Balances): void {
  if (event.table === undefined) return;
  const { table } = conform(WithTable, { table: event.table }, 'event-invalid');
  checkFigures(table);
  if (table.date !== event.date) throw contradiction('the date', table.date, event.date);
  if (table.sidePockets !== undefined) throw contradiction('the side pocket', table.sidePockets, 'nothing');
  checkClasses(event, table);
  checkCash(event, table);
  checkOwed(event, table, checkPositions(event, table));
}

function checkClasses({ classes }: Balances, table: ValuationStatement): void {
  same('the figure for net assets', decimal(table.netAssets), total(classes, 'netAssets'));
  const stated = indexBy(table.classes, (each) => each.class);
  const [only, other] = classes;
  if (only && !other && stated.get(only.class)?.units !== only.units) {
    same('the number of units', decimal(table.units), decimal(only.units));
  }
  if (!other) return;
  for (const { class: id, units = '0' } of table.classes)
    if (!classes.some((own) => own.class === id))
      same(`the number of units of class ${quoted(id)}`, decimal(units), 0n);
  for (const { class: id, ...own } of classes) {
    const { units = '0', netAssets = units } = stated.get(id) ?? {};
    same(`the number of units of class ${quoted(id)}`, decimal(units), decimal(own.units));
    same(`the figure for net assets of class ${quoted(id)}`, decimal(netAssets), decimal(own.netAssets));
  }
}

function checkCash({ cash }: Balances, table: ValuationStatement): void {
  const { onlyInEvent, onlyInTable } = pairCash(cash, table);
  const [[leaf], [item]] = [onlyInTable, onlyInEvent];
  if (leaf) throw contradiction(`cash account ${quoted(leaf.name)}`, leaf.balance, 'no account with that balance');
  if (item) throw contradiction(`cash account ${quoted(item.account)}`, 'no account with that balance', item.balance);
}

/** Gives the value of the table's holdings that the event keeps as a plain balance, as no price gives their value. */
function checkPositions({ positions }: Balances, table: ValuationStatement): Decimal {
  const rows = groupBy(table.positions, ({ security }) => security);
  for (const position of positions) {
    const [own, name] = [rows.get(position.security), quoted(position.security)];
    same(`the quantity of ${name}`, total(own, 'quantity'), decimal(position.quantity));
    same(`the cost of ${name}`, total(own, 'cost'), decimal(position.cost));
    same(`the value of ${name}`, total(own, 'marketValue'), takeOnValue(position));
    rows.delete(position.security);
  }
  for (const [security, own] of rows) {
    const [quantity, value] = [total(own, 'quantity'), total(own, 'marketValue')];
    if (quantity !== 0n && quantity * value >= 0n) same(`the quantity of ${quoted(security)}`, quantity, 0n);
  }
  return total([...rows.values()].flat(), 'marketValue');
}

function checkOwed(event: Balances, { balances }: ValuationStatement, unpriced: Decimal): void {
  const stated = groupBy(
    balances.filter(({ code }) => !CASH_CODES.includes(code)),
    ({ code }) => (code === ACCOUNT.shares ? OTHER_INVESTMENTS : code),
  );
  const owed = groupBy(owedAtTakeOn(event), ({ account }) => account);
  for (const code of sortedUnion(stated.keys(), owed.keys(), [OTHER_INVESTMENTS])) {
    const inTable = total(stated.get(code), 'balance') + (code === OTHER_INVESTMENTS ? unpriced : 0n);
    same(
      `the balance of account ${quoted(code)}`,
      inTable,
      sum(owed.get(code) ?? [], ({ value }) => value),
    );
  }
}
