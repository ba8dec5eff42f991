import type { ClassValue } from '../../../../contracts/books/closed-day';
import type { NavMessage, Publication, Restatement } from '../../../../contracts/reports/publication';
import { type DayReport, worstLevel } from '../../../../contracts/reports/report';
import { CLASS_FIGURES, disputedFigures, figureField } from '../../../../contracts/reports/stated-figures';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { routineOn, todayFor } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { must } from '../../../../shared/base/collections';
import { canonicalJson } from '../../../../shared/base/digest';
import { conflict } from '../../../../shared/base/domain-error';
import { instant } from '../../../../shared/base/zone';
import { enqueue } from '../../../../shared/platform/bus/outbox';
import { commonTables } from '../../../../shared/platform/store/retype';
import { gradeError, unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import type { Db, FundTransaction } from '../context/reconciler';
import { entriesOf, record } from '../storage/audit';
import type { Published } from '../storage/bodies';
import { BODIES } from '../storage/bodies';
import { closedState } from '../storage/book-days';

export interface CurrentReport {
  version: number;
  report: DayReport;
}

/** A day's publication and restatements. They are read from the audit chain, which is their only copy. */
export async function officialRecords(db: Db, fund: string, date: string) {
  const entries = await entriesOf(db, { fund, subject: date }, 'nav.published', 'nav.restated');
  const publication = entries.find((entry) => entry.kind === 'nav.published')?.detail;
  const restatements = entries.flatMap((entry) => (entry.kind === 'nav.restated' ? entry.detail : []));
  return publication && { publication, restatements };
}

function dissentOf(current: CurrentReport | undefined): string | undefined {
  if (!current) return "The custodian's book had not been reconciled with this day, so it did not confirm the NAV.";
  const differing = current.report.classes.filter(unitNavDiffers);
  const figures = differing.map(
    (item) => `${item.custodian.unitNav} for class ${item.class}, not ${item.manager.unitNav}`,
  );
  const others = disputedFigures(current.report).map(({ summary }) => summary);
  const sentences = [
    ...(differing.length > 0 ? [`The custodian does not confirm the NAV: its book gives ${figures.join('; ')}.`] : []),
    ...(others.length > 0 ? ['The custodian does not confirm all that is published.', ...others] : []),
  ];
  return sentences.join(' ') || undefined;
}

/** The custodian's value of each figure of a class that it disputes. The whole fund's stands for its only class. */
function custodianFigures(report: DayReport, id: string): Pick<ClassValue, (typeof CLASS_FIGURES)[number]> {
  const differences = disputedFigures(report).flatMap((item) => item.differences);
  const stated = (wanted: string) => differences.find(({ field }) => field === wanted)?.custodian;
  return Object.fromEntries(
    CLASS_FIGURES.flatMap((figure) => {
      const value = stated(figureField(figure, id)) ?? (report.classes.length === 1 ? stated(figure) : undefined);
      return value ? [[figure, value]] : [];
    }),
  );
}

/** A book checks this too, but its clock may be ahead, and 0.1.0 closed days without the check. */
export function requireDateHasCome({ fund, nowMs }: FundTransaction, rules: Rules, date: string): void {
  if (date > todayFor(rules, nowMs))
    throw conflict('wrong-state', `${date} has not come yet, so no NAV of ${fund} can be published for it`);
}

/** Publishes the manager's figures. The breaks stay open, and neither book is changed. */
export async function publish(
  tx: FundTransaction,
  rules: Rules,
  date: string,
  { basis, by = [], current }: { basis: Publication['basis']; by?: string[]; current: CurrentReport | undefined },
): Promise<void> {
  const { fund } = tx;
  requireDateHasCome(tx, rules, date);
  const manager = must(await closedState(tx, fund, 'manager', date), "the manager's day");
  const dissent = basis === 'tail' ? undefined : dissentOf(current);
  const { tailClause, precedenceClause } = routineOn(rules, date);
  const publication: Publication = {
    fund,
    date,
    at: instant(tx.nowMs),
    classes: manager.state.classes,
    managerDigest: manager.digest,
    basis,
    by,
    clause: basis === 'tail' ? tailClause : dissent && precedenceClause,
    reportVersion: current?.version,
    custodian: current?.report.classes
      .filter((item) => manager.state.classes.some((own) => own.class === item.class))
      .map((item) => ({
        class: item.class,
        currency: item.currency,
        ...item.custodian,
        ...custodianFigures(current.report, item.class),
      })),
    dissent,
    openBreaks: current?.report.breaks.map(({ id, area, key, summary }) => ({ id, area, key, summary })) ?? [],
    notChecked: current?.report.notChecked,
  };
  await record(tx, 'nav.published', date, publication);
  await makeOfficial(tx, publication);
}

/** Ignores the split of profit, which is not published. A corrected cost changes only that, and restates nothing. */
export const samePublished = (a: readonly ClassValue[], b: readonly ClassValue[]): boolean =>
  new Set(
    [a, b].map((classes) => canonicalJson(classes.map(({ unrealised: _, distributable: __, ...figures }) => figures))),
  ).size === 1;

/** A figure that only one of the two tables states was not corrected. */
const correctedFigures = (was: ClassValue, now: ClassValue) =>
  CLASS_FIGURES.flatMap((figure) => {
    const [published, corrected] = [was[figure], now[figure]];
    return published && corrected && decimal(published) !== decimal(corrected) ? { figure, published, corrected } : [];
  });

/** Grades each published unit NAV against the corrected one. Any other published figure that was wrong is an error. */
export const gradesAgainst = (
  published: readonly ClassValue[],
  corrected: readonly ClassValue[],
): Restatement['grades'] =>
  published.map((was) => {
    const now = corrected.find((value) => value.class === was.class) ?? was;
    const grade = gradeError(decimal(now.unitNav), decimal(was.unitNav));
    const level = samePublished([now], [was]) ? 'agreed' : grade.level;
    const graded = { class: was.class, published: was.unitNav, corrected: now.unitNav, ...grade, level };
    const figures = correctedFigures(was, now);
    return figures.length > 0 ? { ...graded, level: unitNavDiffers(graded) ? level : 'error', figures } : graded;
  });

export function asListed({ at, basis, classes }: Publication, restatements: number): Published {
  const unitNavs = classes.map((value) => ({ class: value.class, unitNav: value.unitNav }));
  return { at, basis, restatements, classes: unitNavs };
}

/** Marks the day, and sends its figures to the `navs` topic. */
export async function makeOfficial(tx: FundTransaction, publication: Publication, latest?: Restatement): Promise<void> {
  const { fund, date, at, classes, managerDigest } = latest ?? publication;
  const restatement = latest?.number ?? 0;
  const { basis } = publication;
  const day = tx.db.updateTable('days').where('fund', '=', fund).where('date', '=', date);
  await day
    .set({ state: 'published', published: BODIES.days.published.write(asListed(publication, restatement)), watch: 1 })
    .execute();
  const type = restatement === 0 ? 'nav.published' : 'nav.restated';
  const value: NavMessage = {
    id: `${fund}/${date}/${restatement}`,
    type,
    fund,
    date,
    at,
    classes,
    managerDigest,
    basis,
    restatement,
    ...(latest && { level: worstLevel(latest.grades), grades: latest.grades }),
  };
  await enqueue(commonTables(tx), [{ topic: 'navs', key: fund, value }], tx.nowMs);
  tx.announce('day', date);
}
