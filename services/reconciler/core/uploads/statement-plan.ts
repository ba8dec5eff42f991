import type { HoldingsStatement, Statement, TradesStatement } from '../../../../contracts/files/statements';
import type { PhysicalCount } from '../../../../contracts/reports/uploads';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { cashFacts, type FactScope, tradeFacts } from '../../engine/evidence/facts';
import { withWarnings } from '../../engine/tables/doubts';
import { periodOf } from '../../engine/tables/periods';
import type { WholeStatement } from '../../engine/tables/whole-statements';
import type { Planning } from './planning';
import { definitionsOf, planMovements, planTrades } from './records-plan';
import { planTable } from './table-plan';

const KINDS: Record<Planning['options']['use'], Statement['kind'][]> = {
  day: ['valuation'],
  'take-on': ['valuation'],
  records: ['trades', 'cash'],
  evidence: ['cash', 'holdings', 'trades'],
};
const USUAL_SOURCE = { cash: 'bank', holdings: 'depository', trades: 'broker' } as const;
const ISIN = /^[A-Z]{2}[A-Z\d]{9}\d$/;

/** `origin` names the file in the references of rows that have none. */
export function planFilings(plan: Planning, filings: readonly WholeStatement[], origin: string): void {
  const { use } = plan.options;
  if (use === 'take-on' && filings.length > 1)
    plan.refuse('several-tables', 'the file has several tables; choose one with sheet');
  const alone = filings.filter(({ statement }) => statement.kind === 'cash').length === 1;
  for (const { statement, doubts } of filings) {
    if (!KINDS[use].includes(statement.kind)) {
      plan.refuse(
        'wrong-kind',
        `the file holds a ${statement.kind} statement, and use=${use} takes ${KINDS[use].join(' or ')}`,
      );
      continue;
    }
    if (statement.kind === 'valuation' && statement.precision) {
      const rounded = `the table's amounts are rounded to ${statement.precision} yuan, and a book is kept to the fen`;
      plan.refuse('amounts-rounded', `${rounded}; export the table in yuan`);
      continue;
    }
    for (const { code, message } of doubts) plan.doubt(code, message);
    if (statement.kind === 'valuation') {
      planTable(plan, withWarnings(statement, doubts));
      continue;
    }
    const { source = USUAL_SOURCE[statement.kind], partial } = plan.options;
    const about = { source, partial, account: statement.account ?? '' };
    if (statement.kind === 'holdings') planHoldings(plan, statement, about);
    else if (statement.kind === 'trades') {
      checkTradeCurrencies(plan, statement);
      if (use === 'records') planTrades(plan, statement, origin);
      else plan.facts.push(...tradeFacts(statement, about));
      const others = statement.movements.length + statement.others.length;
      if (use === 'evidence' && others > 0)
        plan.note('trades-only', `rows that are no trade, and are not weighed: ${others}`);
    } else {
      const account = plan.cashAccountFor(statement.account, alone, statement.currency ?? undefined);
      if (account === undefined) continue;
      if (use === 'records') planMovements(plan, statement.movements, account, origin);
      else for (const fact of cashFacts(statement, { ...about, account })) plan.facts.push(fact);
      const [period, { opening, closing }] = [periodOf(statement), statement];
      if (period && opening !== null && closing !== null) {
        plan.ends.push({ account, first_day: period.from, last_day: period.through, opening, closing });
      }
    }
  }
}

/** A trade's currency must be its security's, so a foreign one needs reference data that a book has closed a day with. */
function checkTradeCurrencies(plan: Planning, { trades }: TradesStatement): void {
  const { currency: base } = plan.rules.terms.latest;
  const definitions = definitionsOf(plan);
  const odd = trades.find(({ security, currency, settlementRate }) => {
    const own = definitions.get(security)?.currency ?? base;
    const converts = settlementRate && own === 'HKD' && plan.options.use === 'records';
    return currency && currency !== own && !converts;
  });
  if (!odd) return;
  const own = definitions.get(odd.security)?.currency;
  const held = own
    ? `its reference data is in ${own}`
    : `the books have no reference data for it, so take it to be in ${base}`;
  plan.refuse('currency-differs', `row ${odd.row} has ${odd.security} in ${odd.currency}, and ${held}`);
}

function planHoldings(plan: Planning, statement: HoldingsStatement, about: Omit<FactScope, 'date'>): undefined {
  const { date = plan.options.date, basis, changesOnly, missingPages } = statement;
  if (!date) return plan.refuse('no-date', 'the statement has no date; give date');
  requireValuationDay(plan, date);
  const held = new Set(Object.values(plan.states).flatMap((state) => state.positions.map(({ security }) => security)));
  const positions = statement.positions.map(({ security, quantity, isin, face }) => ({
    security,
    quantity,
    isin,
    face,
  }));
  const [first] = positions;
  if (first && held.size > 0 && positions.every(({ security }) => ISIN.test(security) && !held.has(security))) {
    plan.doubt(
      'isin-only',
      `the statement names securities only by ISIN (${first.security}), and the books hold none of them by that name`,
    );
  }
  const partial = about.partial || changesOnly || missingPages !== undefined;
  plan.facts.push({ kind: 'holdings', date, ...about, partial, settled: basis === 'settled', positions });
}

function requireValuationDay(plan: Planning, date: string): void {
  if (plan.rules.valuationDays.isTradingDay(date)) return;
  plan.refuse('no-valuation-day', `${date} is not a trading day, so the books have no balances to hold it to`);
}

export function planCount(plan: Planning, { date, cash = [], positions }: PhysicalCount): void {
  requireValuationDay(plan, date);
  const about = { date, source: 'count', partial: true } as const;
  for (const counted of cash) {
    if (!plan.cashAccounts.has(counted.account))
      plan.note('account-new', `the books have no cash account ${counted.account}`, 'warning');
    plan.facts.push({
      kind: 'cash',
      ...about,
      account: counted.account,
      closing: money(decimal(counted.balance)),
      movements: [],
    });
  }
  // Each security is a fact of its own, so that counting one again leaves the count of the others standing.
  for (const counted of positions ?? [])
    plan.facts.push({ kind: 'holdings', ...about, account: counted.security, positions: [counted] });
  // An empty list says that there were no certificates to count.
  if (positions?.length === 0) plan.facts.push({ kind: 'holdings', ...about, account: '', positions });
  const names = plan.facts.map(({ kind, account }) => `${kind} ${account}`);
  if (new Set(names).size < names.length)
    plan.refuse('counted-twice', 'the count lists an account or a security twice');
}
