import type { Statement, ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ComparedDay, Comparison } from '../../../../contracts/reports/comparison';
import type { Area, DayReport, Doubt } from '../../../../contracts/reports/report';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { must, orderBy, sortedUnion } from '../../../../shared/base/collections';
import type { Carry } from '../day/context/carry';
import { DayContext } from '../day/context/day-context';
import { blankContext } from './blank-context';
import { compareHoldingsStatements } from './compare-holdings';
import { compareCashStatements, compareTradeStatements } from './compare-record-lists';
import { compareValuations } from './compare-valuations';
import { reportOf, type StatementComparison, withProof } from './comparison';
import { concludeValuations } from './conclude-valuations';
import { doubtsAboutPair } from './doubts';
import { pairStatements, type StatementPair } from './pair-statements';
import { periodOf } from './periods';
import { sameFundName, subjectOf } from './subjects';
import { type ReadFile, wholeStatementsOf } from './whole-statements';

const AREA_OF_DOUBT: Record<Statement['kind'], Area> = {
  valuation: 'nav',
  cash: 'cash-balance',
  holdings: 'position',
  trades: 'trade',
};

/**
 * Pairs the two sides' statements and reconciles each pair. With `same`, names of funds and accounts may differ. A
 * fund's tables are taken in date order, each against the one before, and under whichever of `terms` are that fund's.
 */
export function compareFiles(files: BothSides<ReadFile[]>, same = false, terms: readonly Rules[] = []): Comparison {
  const { pairs, unpaired } = pairStatements(
    bothSides((side) => wholeStatementsOf(files[side])),
    !same,
  );
  const carries = new Map<string, Carry>();
  const used = new Set<Rules>();
  const days = pairs.sort(orderBy(dateOf, subjectOfPair)).map((pair): ComparedDay => {
    const statements = bothSides((side) => pair[side].statement);
    const { manager, custodian } = statements;
    const doubts = [
      ...SIDES.flatMap((book) => pair[book].doubts.map(({ code, message }) => ({ book, code, message }))),
      ...doubtsAboutPair(statements),
    ];
    const about = {
      kind: manager.kind,
      files: bothSides((side) => pair[side].files),
      doubts,
      assumptions: pair.assumptions,
    };
    if (manager.kind === 'valuation' && custodian.kind === 'valuation') {
      const rules = termsFor({ manager, custodian }, terms, same);
      if (rules) used.add(rules);
      return {
        ...compareTables(subjectOfPair(pair), { manager, custodian }, doubts, carries, rules),
        measure: 'net assets',
        ...about,
      };
    }
    const compared = compareOthers(subjectOfPair(pair), dateOf(pair), statements);
    const findings = withProof(compared.context, compared.findings, AREA_OF_DOUBT[manager.kind], doubts);
    return { ...reportOf({ ...compared, findings }), measure: compared.measure, ...about };
  });
  const unusedTerms = terms.filter((rules) => !used.has(rules)).map((rules) => rules.terms.latest.fund);
  return { days, unpaired, ...(unusedTerms.length > 0 && { unusedTerms }) };
}

const subjectOfPair = ({ manager, custodian }: StatementPair): string =>
  subjectOf(manager.statement) ?? subjectOf(custodian.statement) ?? 'unnamed';

const dateOf = (pair: StatementPair): string =>
  must(sortedUnion(SIDES.flatMap((side) => periodOf(pair[side].statement)?.through ?? [])).at(-1), 'a date');

/** The only terms that name the tables' fund. With `same`, the only ones given, whatever they name. */
function termsFor(tables: BothSides<ValuationStatement>, all: readonly Rules[], same: boolean): Rules | undefined {
  const stated = SIDES.flatMap((side) => [tables[side].fundCode ?? [], tables[side].fundName ?? []].flat());
  const fitting = (isSame: (a: string, b: string) => boolean) =>
    all.filter(({ terms }) => {
      const { fund, name = fund, otherNames = [] } = terms.latest;
      return [fund, name, ...otherNames].some((own) => stated.some((each) => isSame(own, each)));
    });
  const [only, rival] =
    [fitting((a, b) => a === b), fitting(sameFundName), same ? all : []].find(({ length }) => length > 0) ?? [];
  return rival ? undefined : only;
}

/** `carries` has what each fund's latest day so far has left. No tolerance is applied, so every difference is shown. */
function compareTables(
  fund: string,
  tables: BothSides<ValuationStatement>,
  doubts: Doubt[],
  carries: Map<string, Carry>,
  rules: Rules | undefined,
): DayReport {
  const { date, fundCode = '' } = tables.manager;
  const blank = blankContext(fund, date);
  const key = `${fund}\n${fundCode}`;
  const before = carries.get(key);
  // Tables that name no fund may each be another's.
  const carry = before && before.date < date && fund !== 'unnamed' ? before : blank.carry;
  const terms = rules ? { ...termsAt(rules, date), fund, tolerances: undefined } : blank.terms;
  const { report, carried } = concludeValuations(
    compareValuations(new DayContext(carry, blank.days, terms), tables),
    doubts,
    rules,
  );
  carries.set(key, { ...blank.carry, ...carried });
  return report;
}

function compareOthers(
  subject: string,
  date: string,
  { manager, custodian }: BothSides<Statement>,
): StatementComparison {
  if (manager.kind === 'cash' && custodian.kind === 'cash')
    return compareCashStatements(subject, date, { manager, custodian });
  if (manager.kind === 'trades' && custodian.kind === 'trades')
    return compareTradeStatements(subject, date, { manager, custodian });
  if (manager.kind === 'holdings' && custodian.kind === 'holdings')
    return compareHoldingsStatements(subject, date, { manager, custodian });
  throw new Error('invariant broken: a pair is of two kinds');
}
