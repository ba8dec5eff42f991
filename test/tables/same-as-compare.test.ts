import { SIDES } from '../../contracts/primitives';
import { Planning } from '../../services/reconciler/core/uploads/planning';
import { planFilings } from '../../services/reconciler/core/uploads/statement-plan';
import { wholeStatementsOf } from '../../services/reconciler/engine/tables/whole-statements';
import { readStatements } from '../../shared/formats/read';
import { rootsOf, rulesFor, runBooks } from '../core/run-books';
import { runs } from '../jest/long';
import { compared } from './compared';
import { partingTables, sharedPart } from './differences';

/** The events that uploading a side's tables sends to its book. */
function eventsOf(files, book, terms) {
  return files.flatMap((file, at) => {
    const plan = new Planning({ use: at === 0 ? 'take-on' : 'day', book, accept: 'unbalanced' }, rulesFor(terms), {});
    planFilings(plan, wholeStatementsOf([{ name: '', ...readStatements(file) }]), book);
    expect(plan.problems).toEqual([]);
    return plan.drafts.map(({ event }, nth) => ({ ...event, id: `${at}.${nth}`, fund: terms.fund }));
  });
}

const SEEDS = Array.from({ length: runs({ quick: 12, full: 150 }) }, (_, seed) => seed);

test.each(SEEDS)("the reconciler's report on two books' tables is that of compare: seed %i", async (seed) => {
  const { terms, ...files } = partingTables(seed);
  const [manager, custodian] = SIDES.map((side) => eventsOf(files[side], side, terms));
  const { reports } = await runBooks({ terms, manager, custodian });
  const days = compared(files.manager, files.custodian, terms).slice(1);
  expect(reports.map(sharedPart)).toEqual(days.map(sharedPart));
  expect(reports.map(({ outcome }) => outcome)).toEqual(days.map(({ outcome }) => outcome));

  // Neither the terms nor the day before changes what is found.
  const [alone] = compared(files.manager.at(-1), files.custodian.at(-1));
  const found = (report) => [
    report.outcome,
    rootsOf(report).map(({ cause, entries }) => [cause, entries]),
    report.bridge.lines.map(({ amount }) => amount),
  ];
  expect(found(reports.at(-1))).toEqual(found(alone));
});
