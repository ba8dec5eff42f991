import { bothSides } from '../../contracts/primitives';
import { changed, plus } from '../../services/cli/demo/tables/model';
import { nextDay } from '../../services/cli/demo/tables/next-day';
import { tableOf } from '../../services/cli/demo/tables/table';
import { compareFiles } from '../../services/reconciler/engine/tables/compare-files';
import { readStatements } from '../../shared/formats/read';
import { rulesFor } from '../core/run-books';

/** What `compare` makes of each side's funds or files, a report for each day. */
export function compared(manager, custodian, terms?) {
  const files = bothSides((side) =>
    [{ manager, custodian }[side]].flat().map((each, at) => ({
      name: `${side} ${at}`,
      ...readStatements(Buffer.isBuffer(each) ? each : tableOf(each)),
    })),
  );
  return compareFiles(files, false, terms ? [rulesFor(terms)] : []).days;
}

/** A fund on its own day and on the next ones, with a change made on each of those. */
export function through(fund, ...changes) {
  const days = [fund];
  for (const change of changes) days.push(changed(nextDay(days.at(-1)), change));
  return days;
}

export const asItIs = () => {};

/** A change that adds to one of the fund's receivables or payables. */
export const adding = (balance, amount) => (fund) => {
  fund.balances[balance] = plus(fund.balances[balance], amount);
};

/** A change that moves cash between two of the fund's accounts. */
export const moving = (amount, from, to) => (fund) => {
  fund.cash[from].balance = plus(fund.cash[from].balance, `-${amount}`);
  fund.cash[to].balance = plus(fund.cash[to].balance, amount);
};
