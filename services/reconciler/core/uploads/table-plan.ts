import type { Balances } from '../../../../contracts/events/events';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { LIMITS } from '../../../../contracts/primitives';
import {
  ACCOUNT,
  CASH_CODES,
  CONTINGENT,
  FUTURES_OFFSET,
  foreign,
  OTHER_INVESTMENTS,
} from '../../../../shared/accounting/chart/accounts';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount } from '../../../../shared/accounting/instruments/modules';
import { contractsIn } from '../../../../shared/accounting/ledger/stated/table-gross';
import { priceGiving } from '../../../../shared/accounting/ledger/stated/table-holdings';
import { type Owed, receivablesAndPayables, TableOwed } from '../../../../shared/accounting/ledger/stated/table-owed';
import { indexBy } from '../../../../shared/base/collections';
import { quoted } from '../../../../shared/base/input-error';
import { sheetOfTable } from '../../engine/tables/balance-sheet';
import { classesInUse, figuresOf } from '../../engine/tables/compare-classes';
import type { Holding, Leaf } from '../../engine/tables/gaps/sheet';
import { mayBeOfFund } from '../../engine/tables/subjects';
import type { Planning } from './planning';
import { cashOfTable } from './table-cash';
import { tryTable } from './table-trial';

/** A valuation table as the balances of one day, or of take-on. */
export function planTable(plan: Planning, table: ValuationStatement): undefined {
  const { date } = table;
  const { terms, calendar } = plan.rules;
  const { fund, name } = terms.latest;
  const type = plan.options.use === 'day' ? 'day.stated' : 'fund.opened';
  if (!mayBeOfFund(table, terms.versions)) {
    plan.doubt(
      'fund-differs',
      `the table is of ${quoted(table.fundName ?? table.fundCode)}, and the terms are of ${quoted(name ?? fund)}; if they are one, put that name in the terms`,
    );
  }
  if (!terms.covers(date)) return plan.refuse('no-terms', `no terms are in force on ${date}`);
  if (type === 'day.stated' && !plan.rules.valuationDays.isTradingDay(date)) {
    return plan.refuse('no-valuation-day', `${date} is not a trading day of calendar ${calendar.name}`);
  }

  if (table.sidePockets !== undefined)
    return plan.refuse('side-pocket', "the table has a side pocket, which a book can keep only from the day's events");

  const { holdings, leaves } = sheetOfTable(table);
  const owed = new TableOwed();
  for (const leaf of leaves.filter(({ code }) => !CASH_CODES.includes(code))) owed.add(owedAs(plan, leaf));
  const positions = holdings.flatMap((holding) => positionOf(plan, holding, owed));
  const classes = classesOf(plan, table);
  if (!classes) return;
  const balances = { cash: cashOfTable(plan, table), positions, classes };
  const gross = contractsIn(table).length > 0 && { totalAssets: table.totalAssets };
  const event = { type, date, asTable: true, ...balances, ...gross, ...receivablesAndPayables(owed.items) } as const;
  const { sheet: _, ...source } = table.source;
  const kept = { ...table, source };
  const whole = fitsInEvent(plan, { ...event, table: kept }) ? { ...event, table: kept } : event;
  plan.drafts.push({ scope: type, event: whole });
  tryTable(plan, { ...whole, id: 'this table', fund });
}

/** Leaves room for the event's id, fund and what it replaces. */
const MOST_BYTES = LIMITS.eventBytes - 4096;

function fitsInEvent(plan: Planning, event: object): boolean {
  if (Buffer.byteLength(JSON.stringify(event)) <= MOST_BYTES) return true;
  const lost = "so the book gets its balances without its holdings' names and kinds, its sub-accounts or its figures";
  plan.note('table-too-large', `the table is too large for an event of ${LIMITS.eventBytes} bytes, ${lost}`, 'warning');
  return false;
}

/** At the table's own price where it gives the market value, else the shortest that does, as for a foreign share. */
function positionOf(plan: Planning, holding: Holding, owed: TableOwed): Balances['positions'] {
  const { security, quantity, cost, marketValue, local, parts } = holding;
  const [quoted, value] = [decimal(holding.price ?? '0'), decimal(marketValue)];
  const price = priceGiving(decimal(quantity), value, quoted);
  const stated = {
    security,
    quantity,
    cost,
    ...(quoted > 0n && quoted !== decimal(price ?? '0') && { quote: holding.price }),
    ...(local && { foreign: { cost: local.cost, marketValue: local.marketValue } }),
  };
  if (price !== undefined) return [{ ...stated, price }];
  // A forward can be worth less than nothing, which only its reference data explains.
  const isDerivative = decimal(quantity) !== 0n && parts.every(({ code }) => code === ACCOUNT.derivatives);
  const unless = isDerivative ? ' unless the book has its reference data' : '';
  const message = `no price gives ${security} its value, so it is kept in account ${OTHER_INVESTMENTS}${unless}`;
  plan.note('holding-unpriced', message, 'warning');
  if (isDerivative) return [{ ...stated, price: '0', value: marketValue }];
  owed.add({ account: OTHER_INVESTMENTS, detail: '', amount: value, value });
  return [];
}

/** A row keeps a sub-account's name or a currency only if the books use it, as they could not go on from any other. */
function owedAs(plan: Planning, { code, name, balance, currency, local }: Leaf): Owed {
  const terms = plan.rules.terms.latest;
  const booked = Object.values(plan.states).flatMap(({ accounts }) => accounts);
  const usual: Record<string, string[]> = {
    [ACCOUNT.interestReceivable]: [...plan.cashAccounts.keys()],
    [ACCOUNT.managementFeePayable]: [CONTINGENT],
    [ACCOUNT.salesServiceFeePayable]: terms.classes.map(({ id }) => id),
    [ACCOUNT.derivatives]: [FUTURES_OFFSET],
  };
  const known = usual[code]?.includes(name) || booked.some((held) => held.code === code && held.detail === name);
  const inUse = [...booked, ...terms.classes, ...(terms.cashAccounts ?? [])].some((each) => each.currency === currency);
  const value = decimal(balance);
  return {
    account: code === ACCOUNT.shares ? OTHER_INVESTMENTS : code,
    detail: known && !isHoldingAccount(code, name) ? name : '',
    value,
    ...(foreign(currency, terms) && inUse && local ? { currency, amount: decimal(local) } : { amount: value }),
  };
}

function classesOf(plan: Planning, table: ValuationStatement): Balances['classes'] | undefined {
  const ids = plan.rules.terms.on(table.date).classes.map(({ id }) => id);
  const stated = classesInUse(table);
  const [only, other] = ids;
  if (only && !other && stated.length <= 1) return [{ class: only, units: table.units, netAssets: table.netAssets }];
  const byId = indexBy(stated, (item) => item.class);
  if (stated.length === 0 || stated.some((item) => !ids.includes(item.class))) {
    const names = `the table has ${[...byId.keys()].join(', ') || 'none'}, and the terms have ${ids.join(', ')}`;
    return plan.refuse('classes-differ', `the classes differ: ${names}`);
  }
  // A money fund's table gives only units for its classes, which are each worth 1.
  const atPar = table.netAssets === table.units;
  const classes = stated.flatMap((item) => {
    const figures = figuresOf(atPar ? { netAssets: item.units, ...item } : item);
    return figures ? { class: item.class, units: figures.units, netAssets: figures.netAssets } : [];
  });
  return classes.length === stated.length
    ? classes
    : plan.refuse('classes-incomplete', "the table does not give each class's net assets and units");
}
