import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { groupBy } from '../../../shared/base/collections';
import { unpackState } from '../../../shared/book/stored/packed-day';
import { deadlinesOn, deadlinesUnder, isSuspended, navsDiffer, todayAt } from './routine';
import { same } from './same';

const BY_PEOPLE = { declared: 'declare-unresolvable', released: 'release' };

/** How much of the profit is unrealised is no published figure. */
const navsOf = (classes) => classes.map(({ unrealised: _, ...figures }) => figures);

/** Whether the rules allowed a publication when it was made. */
async function checkGrounds({ world }, fund, { date, basis, at, classes }) {
  const name = `${fund.fund} ${date}`;
  const atMs = Date.parse(at);
  // The figures are the manager's book's, and so is the clock that says that their date has come.
  ok(todayAt(atMs + world.weather.skewMs['manager-book']) >= date, `${name} was published before its date, at ${at}`);
  if (basis in BY_PEOPLE) {
    const approved = fund.approved.some(({ change }) => change.kind === BY_PEOPLE[basis] && change.date === date);
    return ok(approved, `${name} was ${basis} with no approval`);
  }
  const halted = fund.suspensions.some(
    ({ from, sinceMs, untilMs = Infinity }) => from <= date && sinceMs < atMs && atMs < untilMs,
  );
  ok(!halted, `${name} was published while its valuation was suspended`);
  if (basis === 'tail')
    return ok(
      fund.versions.some(({ tolerances }) => tolerances),
      `${name} may have no tail`,
    );
  if (basis === 'deadline') {
    const late = fund.versions.some((terms) => deadlinesUnder(terms, date).dueMs <= atMs);
    return ok(late, `${name} was published over a difference before its deadline`);
  }
  const unitNavs = (values) => values.map(({ unitNav }) => unitNav).join();
  for (const side of SIDES) {
    const rows = world.stage.disks[`${side}-book`].rows(
      'select state from days where fund = ? and date = ?',
      fund.fund,
      date,
    );
    const states = await Promise.all(rows.map(({ state }) => unpackState(state)));
    const gave = states.some((state) => unitNavs(state.classes) === unitNavs(classes));
    ok(gave, `${name} was published as agreed, but the ${side}'s book never gave those unit NAVs`);
  }
}

/** Each day that is due has gone out once, and what was last said of it is the manager's book as it stands. */
export async function checkPublications(run, fund, { reports, closed }, days) {
  const { world } = run;
  const told = groupBy(world.outside.messagesOn('navs', fund.fund), ({ date }) => date);
  const published = days.filter(({ publication }) => publication).map(({ date }) => date);
  same([...told.keys()].sort(), published.sort(), `the navs topic does not have the published days of ${fund.fund}`);

  for (const [date, report] of reports) {
    const waits = navsDiffer(fund, report) || report.flags.some(({ code }) => code === 'suspension-threshold');
    const due = !isSuspended(fund, date) && (!waits || world.nowMs >= deadlinesOn(fund, date).dueMs);
    ok(!due || told.has(date), `${fund.fund} ${date} is due, and is not published`);
  }
  for (const [date, messages] of told) {
    const name = `${fund.fund} ${date}`;
    const inTurn = messages.map((_, index) => [index === 0 ? 'nav.published' : 'nav.restated', index]);
    same(
      messages.map(({ type, restatement }) => [type, restatement]),
      inTurn,
      `${name} has a message too many or few`,
    );
    const figures = messages.map(({ classes }) => JSON.stringify(navsOf(classes)));
    ok(
      figures.every((each, index) => each !== figures[index - 1]),
      `published twice: ${name} was restated to itself`,
    );
    const manager = closed.manager.get(date);
    if (manager)
      same(
        navsOf(messages.at(-1).classes),
        navsOf(manager.state.classes),
        `the last NAV sent of ${name} is not the manager's`,
      );
    if (fund.judged.has(date)) continue;
    fund.judged.add(date);
    world.count(`published, ${messages[0].basis}`);
    await checkGrounds(run, fund, messages[0]);
  }
}
