import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import type { ServedReport } from '../../../../contracts/reports/fund-views';
import type { Break, Match } from '../../../../contracts/reports/report';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { explainFlag } from '../../../../contracts/wording/flags';
import { explainNotChecked, uncheckedName } from '../../../../contracts/wording/not-checked';
import { explainRestated } from '../../../../contracts/wording/restated';
import { type Language, pick } from '../../../../contracts/words';
import { type Cell, type Column, figure, type Grid, headerOf, rowOf } from '../../../../shared/formats/grids/grid';
import type { Duty } from '../context/duty';
import { accrualsIn } from './accruals';
import { causeGrids } from './cause-grids';
import { doubtGrids, doubtSummary } from './doubt-grids';
import { restatedGrids } from './restated-grids';

const breakColumns = (language: Language): Column<Break & { effect?: string | undefined }>[] => [
  ['Break', '差异编号', ({ id }) => id],
  ['Area', '类别', ({ area }) => area],
  ['Key', '对象', ({ key }) => key],
  ['First seen', '首次出现', ({ firstSeen }) => firstSeen],
  ['Effect on net assets', '对净值的影响', ({ effect }) => figure(effect)],
  [
    'What differs',
    '差异说明',
    (item) =>
      language === 'en' || !(item.differences.length || item.cause) ? item.summary : explainBreak(item, language),
  ],
  ["Manager's refs", '管理人编号', ({ managerRefs }) => managerRefs.join(' ')],
  ["Custodian's refs", '托管人编号', ({ custodianRefs }) => custodianRefs.join(' ')],
  ['Caused by', '成因', ({ causedBy }) => causedBy.join(' ')],
  ['Evidence supports', '第三方证据支持', ({ evidence = [] }) => evidence.map(({ supports }) => supports).join(' ')],
];

export const trackedColumns = (language: Language): Column<TrackedBreak>[] => [
  ['Fund', '基金', ({ fund }) => fund],
  ...breakColumns(language),
  ['Status', '状态', ({ status }) => status],
  ['Last seen', '最近出现', ({ lastSeen }) => lastSeen],
  ['Age in working days', '账龄（工作日）', ({ ageDays }) => figure(ageDays)],
  ['Assignee', '处理人', ({ assignee = '' }) => assignee],
  ['Reason', '原因', ({ reasonCode = '' }) => reasonCode],
];

/** A day's reconciliation as tables, which the workbook and the printed page both show. */
export function reportGrids(
  duties: readonly Duty[],
  report: ServedReport,
  language: Language,
  matches: readonly Match[] = [],
): Grid[] {
  const ofDuties = duties.flatMap((duty) => duty.exportReport?.(report, language) ?? []);
  const { bridge, publication, restated, deadline, deadlineDoubt } = report;
  const say = (en: string, zh: string) => pick([en, zh], language);
  const grid = <T>(name: string, items: readonly T[], columns: readonly Column<T>[]): Grid[] =>
    items.length > 0
      ? [{ name, header: 0, rows: [headerOf(columns, language), ...items.map((item) => rowOf(columns, item))] }]
      : [];
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  const withEffects = (breaks: Break[]) =>
    breaks
      .map((item) => ({ ...item, effect: effects.get(item.id) }))
      .sort((a, b) => Math.sign(a.causedBy.length) - Math.sign(b.causedBy.length));
  const matchColumns: Column<Match>[] = [
    ['Area', '类别', ({ area }) => area],
    ['Key', '对象', ({ key }) => key],
    ['Pass', '匹配方式', ({ pass }) => pass],
    ["Manager's refs", '管理人编号', ({ managerRefs }) => managerRefs.join(' ')],
    ["Custodian's refs", '托管人编号', ({ custodianRefs }) => custodianRefs.join(' ')],
  ];
  const stale = report.stale ? say(' (out of date: a book has changed since)', '（已过期：账簿其后有变动）') : '';
  const summary: Cell[][] = [
    [say('Fund', '基金'), report.fund],
    [say('Date', '估值日'), report.date],
    [say('Outcome', '结果'), report.outcome],
    [say('Report version', '报告版本'), `${report.version}${stale}`],
    [say('Published at', '发布时间'), publication?.at ?? say('not published', '未发布')],
    ...(publication ? [[say('Basis', '发布依据'), publication.basis]] : []),
    [say('Open breaks', '未了结差异'), figure(report.breaks.length)],
    ...(report.notChecked
      ? [[say('Not checked', '未核对'), [...new Set(report.notChecked.map(uncheckedName))].join(', ')]]
      : []),
    ...(report.deferred ? [[say('Differences not yet due', '待到期核对的差异'), figure(report.deferred.length)]] : []),
    ...doubtSummary(report, language),
    [say('Refused events', '被拒事件'), figure(report.refusedEvents)],
    [say('Evidence weighed (uploads)', '第三方证据（上传编号）'), report.evidence?.join(', ') ?? say('none', '无')],
    ...ofDuties.flatMap(({ summary }) => summary),
    // These come last, so that the rows above stay where programs read them.
    ...(restated ? [[say('Restated', '净值重述'), explainRestated(restated, language)]] : []),
    ...(deadline && deadlineDoubt
      ? [[say('Deadline', '发布时限'), deadline + doubtNote(deadlineDoubt, language)]]
      : []),
  ];
  const named = new Map(
    [...report.breaks, ...report.tolerated].map((item) => [
      item.id,
      `${item.id} ${item.area} ${item.key}${item.name ? ` ${item.name}` : ''}`,
    ]),
  );
  const bridgeRows = [
    ...bridge.lines.map((line) => [named.get(line.break) ?? line.break, line.amount]),
    ...accrualsIn(bridge).map(([name, amount]) => [say(...name), amount]),
    [say('Unexplained', '未解释'), bridge.unexplained],
    [say("The manager's net assets less the custodian's", '管理人净值减托管人净值'), bridge.difference],
  ];
  return [
    { name: say('Summary', '概要'), rows: summary },
    ...grid(say('NAV', '净值'), report.classes, [
      ['Class', '份额类别', (item) => item.class],
      ['Currency', '币种', ({ currency = '' }) => currency],
      ['Level', '等级', ({ level }) => level],
      ['Published', '已发布单位净值', ({ published }) => figure(published)],
      ["Manager's unit NAV", '管理人单位净值', ({ manager }) => figure(manager.unitNav)],
      ["Custodian's unit NAV", '托管人单位净值', ({ custodian }) => figure(custodian.unitNav)],
      ["Manager's net assets", '管理人资产净值', ({ manager }) => figure(manager.netAssets)],
      ["Custodian's net assets", '托管人资产净值', ({ custodian }) => figure(custodian.netAssets)],
      ["Manager's units", '管理人份额', ({ manager }) => figure(manager.units)],
      ["Custodian's units", '托管人份额', ({ custodian }) => figure(custodian.units)],
    ]),
    ...grid(say('Bridge', '净值差异调节'), bridgeRows, [
      ['Cause', '原因', ([cause = '']) => cause],
      ['Amount', '金额', ([, amount]) => figure(amount)],
    ]),
    ...causeGrids(report, language),
    ...grid(say('Breaks', '差异'), withEffects(report.breaks), breakColumns(language)),
    ...grid(say('Tolerated', '容差内差异'), withEffects(report.tolerated), breakColumns(language)),
    ...grid(say('Not checked', '未核对'), report.notChecked ?? [], [
      ['Area', '类别', uncheckedName],
      ['Why', '原因', (item) => explainNotChecked(item, language)],
    ]),
    ...grid(say('Not yet due', '待到期核对'), withEffects(report.deferred ?? []), breakColumns(language)),
    ...grid(say('To review', '待复核匹配'), report.review, matchColumns),
    ...grid(say('Overdue', '逾期款项'), report.overdue, [
      ['Book', '账簿', ({ book }) => book],
      ['Kind', '类型', ({ kind }) => kind],
      ['Ref', '编号', ({ ref = '' }) => ref],
      ['Due', '到期日', ({ settleDate = '' }) => settleDate],
      ['Owed to the fund', '应收金额', ({ amount }) => figure(amount)],
      ['Currency', '币种', ({ currency = '' }) => currency],
    ]),
    ...ofDuties.flatMap(({ grids }) => grids),
    ...grid(say('Flags', '提示'), report.flags, [['Flag', '提示', (flag) => explainFlag(flag.book, flag, language)]]),
    ...doubtGrids(report, language),
    ...grid(say('Matches', '匹配'), matches, matchColumns),
    ...restatedGrids([report], language),
  ];
}
