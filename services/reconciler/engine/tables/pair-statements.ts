import type { Statement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, otherSide, SIDES } from '../../../../contracts/primitives';
import type { Unpaired } from '../../../../contracts/reports/comparison';
import { groupBy } from '../../../../shared/base/collections';
import { quoted } from '../../../../shared/base/input-error';
import { periodOf, periodText } from './periods';
import { currencyOf, sameAccount, sameFund, subjectOf } from './subjects';
import type { WholeStatement } from './whole-statements';

export interface StatementPair extends BothSides<WholeStatement> {
  assumptions: string[];
}

/** Lists why two statements cannot be compared, and what must be assumed in order to compare them. */
function comparability(manager: Statement, custodian: Statement, trustNames: boolean) {
  const both = (ours: unknown, theirs: unknown) => `the manager's is ${ours} and the custodian's is ${theirs}`;
  const obstacles: string[] = [];
  const assumptions: string[] = [];
  if (manager.kind !== custodian.kind) {
    return { obstacles: [`the statements are of different kinds: ${both(manager.kind, custodian.kind)}`], assumptions };
  }
  const what = manager.kind === 'valuation' ? 'fund' : 'account';
  const [ours, theirs] = [subjectOf(manager), subjectOf(custodian)];
  const accounts = ours && theirs ? sameAccount(ours, theirs) : undefined;
  const same = manager.kind === 'valuation' && custodian.kind === 'valuation' ? sameFund(manager, custodian) : accounts;
  const names = both(ours ? quoted(ours) : 'unnamed', theirs ? quoted(theirs) : 'unnamed');
  if (same === false && trustNames) obstacles.push(`the ${what}s differ: ${names}; if they are one, give --same`);
  else if (!same || ours !== theirs) assumptions.push(`They are taken to be of one ${what}: ${names}.`);

  const [ourCurrency, theirCurrency] = [currencyOf(manager), currencyOf(custodian)];
  if (ourCurrency && theirCurrency && ourCurrency !== theirCurrency)
    obstacles.push(`the currencies differ: ${both(ourCurrency, theirCurrency)}`);

  const [a, b] = [periodOf(manager), periodOf(custodian)];
  if (!a && !b) obstacles.push('neither statement has a date; give --date');
  else if (!a || !b)
    assumptions.push(`The ${a ? 'custodian' : 'manager'}'s has no date, and is taken to be of the other's.`);
  else if (a.stated && b.stated ? a.through !== b.through : a.through < b.from || b.through < a.from) {
    obstacles.push(`the dates differ: ${both(`of ${periodText(a)}`, `of ${periodText(b)}`)}`);
  } else if (a.through !== b.through || (a.from !== b.from && !(a.stated && b.stated))) {
    assumptions.push(`They are taken to cover one period: ${both(`of ${periodText(a)}`, `of ${periodText(b)}`)}.`);
  }
  return { obstacles, assumptions };
}

/** Rules most pairs out without wording why, since every statement of one side meets every one of the other. */
function mayPair(manager: Statement, custodian: Statement, trustNames: boolean): boolean {
  if (manager.kind !== 'valuation' || custodian.kind !== 'valuation') return manager.kind === custodian.kind;
  return manager.date === custodian.date && !(trustNames && sameFund(manager, custodian) === false);
}

/**
 * Pairs statements that are each other's only candidate, starting with the pairs that need the fewest assumptions. A
 * statement with several candidates stays unpaired.
 */
export function pairStatements(
  statements: BothSides<WholeStatement[]>,
  trustNames: boolean,
): { pairs: StatementPair[]; unpaired: Unpaired[] } {
  const possible = statements.manager.flatMap((manager) =>
    statements.custodian
      .filter((custodian) => mayPair(manager.statement, custodian.statement, trustNames))
      .flatMap((custodian) => {
        const { obstacles, assumptions } = comparability(manager.statement, custodian.statement, trustNames);
        return obstacles.length === 0 ? { manager, custodian, assumptions } : [];
      }),
  );
  const pairs: StatementPair[] = [];
  const taken = new Set<WholeStatement>();
  const free = (pair: StatementPair) => SIDES.every((side) => !taken.has(pair[side]));
  for (const mostAssumptions of [0, 1, 2]) {
    const open = possible.filter((pair) => free(pair) && pair.assumptions.length <= mostAssumptions);
    const candidates = bothSides((side) => groupBy(open, (pair) => pair[side]));
    for (const pair of open) {
      if (SIDES.some((side) => candidates[side].get(pair[side])?.length !== 1)) continue;
      pairs.push(pair);
      for (const side of SIDES) taken.add(pair[side]);
    }
  }
  const hadCandidate = new Set(possible.flatMap(({ manager, custodian }) => [manager, custodian]));
  const { manager, custodian } = bothSides((side) => statements[side].length === 1 && statements[side][0]?.statement);
  const obstacles = manager && custodian ? comparability(manager, custodian, trustNames).obstacles : [];
  const unpaired = SIDES.flatMap((book) =>
    statements[book]
      .filter((whole) => !taken.has(whole))
      .map((whole): Unpaired => {
        const { statement, files } = whole;
        const reason = hadCandidate.has(whole)
          ? 'several statements are of its fund or account and its date, and it is not clear which belong together'
          : obstacles.join('; and ') ||
            `the ${otherSide(book)} has no statement of its kind, fund or account, currency and date`;
        const period = periodOf(statement);
        return {
          book,
          files,
          kind: statement.kind,
          subject: subjectOf(statement) ?? null,
          date: period?.through ?? null,
          reason,
        };
      }),
  );
  return { pairs, unpaired };
}
