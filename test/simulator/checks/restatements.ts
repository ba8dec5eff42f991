import { ok } from 'node:assert/strict';
import { groupBy } from '../../../shared/base/collections';
import { same } from './same';

const SEVERITIES = ['info', 'warning', 'critical'];
const SEVERITY_OF = { error: 'info', report: 'warning', announce: 'critical' };

/** The agreements' thresholds, of 0.25% and 0.5% of the right figure. */
function gradeOf(published, corrected) {
  const [was, is] = [published, corrected].map((figure) => BigInt(figure.replace('.', '')));
  const gap = was > is ? was - is : is - was;
  if (gap === 0n) return undefined;
  return gap * 200n >= is ? 'announce' : gap * 400n >= is ? 'report' : 'error';
}

const unitNavsOf = ({ classes }) => classes.map(({ unitNav }) => unitNav).join();

/** What was sent downstream for a day, class by class: the first unit NAV, the last, and the grade between them. */
const gradesOf = (messages) =>
  messages[0].classes.flatMap(({ class: id, unitNav: published }) => {
    const corrected = messages.at(-1).classes.find((each) => each.class === id)?.unitNav;
    return corrected ? { class: id, published, corrected, level: gradeOf(published, corrected) } : [];
  });

/** Whether two people have given the cause since the unit NAVs last moved. Undefined if both fell in one instant. */
function isAttributed(fund, date, messages) {
  const moved = messages.findLast((each, index) => index > 0 && unitNavsOf(each) !== unitNavsOf(messages[index - 1]));
  const gaps = fund.approved
    .filter(({ change }) => change.kind === 'attribute-error' && change.date === date)
    .map(({ decidedAt }) => Date.parse(decidedAt) - Date.parse(moved.at));
  return gaps.some((gap) => gap > 0) || (gaps.includes(0) ? undefined : false);
}

/** A restated day shows it wherever it is shown, and alerts by its grade. Returns the dates that await a cause. */
export function checkRestatements({ world }, fund, days, served, firing) {
  const told = groupBy(world.outside.messagesOn('navs', fund.fund), ({ date }) => date);
  const awaiting = [];
  let worst = -1;
  for (const day of days) {
    const { date } = day;
    const messages = told.get(date) ?? [];
    const wanted = messages.length > 1 ? gradesOf(messages) : undefined;
    for (const { restated } of [day, served.get(date) ?? day]) {
      const shown = restated?.grades.map(({ deviation: _, level, ...rest }) => ({
        ...rest,
        level: level in SEVERITY_OF ? level : undefined,
      }));
      same(shown, wanted, `${fund.fund} ${date} does not show how it was restated`);
    }
    const levels = wanted?.flatMap(({ level }) => level ?? []) ?? [];
    if (levels.length === 0 || (isAttributed(fund, date, messages) ?? !day.restated.awaitsCause)) continue;
    awaiting.push(date);
    worst = Math.max(worst, ...levels.map((level) => SEVERITIES.indexOf(SEVERITY_OF[level])));
    world.count(`restated, ${levels[0]}`);
  }
  if (worst < 0) firing.forbid(fund.fund, 'nav-restated');
  else {
    const notices = firing.about(fund.fund, 'nav-restated');
    const isGrave = ({ severity }) => SEVERITIES.indexOf(severity) >= worst;
    ok(notices.some(isGrave), `a restatement of ${fund.fund} has no alert that is ${SEVERITIES[worst]}`);
    const paged = notices.flatMap(({ id }) => world.outside.notices.get(id) ?? []);
    ok(paged.some(isGrave), `a restatement of ${fund.fund} did not reach on-call as ${SEVERITIES[worst]}`);
  }
  return awaiting;
}
