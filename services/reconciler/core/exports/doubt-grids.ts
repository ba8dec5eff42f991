import type { DayReport } from '../../../../contracts/reports/report';
import { shownValue } from '../../../../contracts/wording/breaks';
import { doubtsOf, referenceSubject, repeatedKind } from '../../../../contracts/wording/report-doubts';
import { type Language, pick, word } from '../../../../contracts/words';
import { chunks } from '../../../../shared/base/collections';
import { type Cell, figure, type Grid, gridOf } from '../../../../shared/formats/grids/grid';

/** A spreadsheet's cell holds 32,767 characters, and a name has up to 200. */
const NAMES_IN_CELL = 100;

/** Lists side by side, in as many rows as they need. */
function inRows(...lists: string[][]): string[][] {
  const cells = lists.map((list) => [...chunks(list, NAMES_IN_CELL)]);
  const length = Math.max(...cells.map((parts) => parts.length));
  return Array.from({ length }, (_, row) => cells.map((parts) => parts[row]?.join(' ') ?? ''));
}

export function doubtSummary(report: DayReport, language: Language): Cell[][] {
  const { repeated, referenceDifferences } = doubtsOf(report);
  const say = (en: string, zh: string) => pick([en, zh], language);
  return [
    ...(repeated ? [[say('Records may be repeated', '疑似重复入账'), say('see the flags', '见提示')]] : []),
    ...(referenceDifferences
      ? [[say('Reference data to review', '待复查的基础信息'), figure(referenceDifferences)]]
      : []),
  ];
}

export function doubtGrids({ repeats = [], referenceReview = [] }: DayReport, language: Language): Grid[] {
  const copies = repeats.flatMap((item) => inRows(item.events).map(([events = '']) => ({ item, events })));
  const differences = referenceReview.flatMap((item) =>
    item.differences.flatMap((difference) =>
      inRows(item.keys, item.managerRefs, item.custodianRefs).map((names) => ({ item, ...difference, names })),
    ),
  );
  return [
    gridOf(['Repeated records', '重复记录'], language, copies, [
      ['Book', '账簿', ({ item }) => word(item.book, language)],
      ['Record', '记录', ({ item }) => repeatedKind(item, language)],
      ['Ref', '编号', ({ item }) => item.ref],
      ['First booked on', '首次入账日', ({ item }) => item.firstOn ?? ''],
      ['Events of the copies', '重复的事件', ({ events }) => events],
    ]),
    gridOf(['Reference data', '基础信息差异'], language, differences, [
      ['Area', '类别', ({ item }) => referenceSubject({ ...item, keys: [] }, language).trim()],
      ['Key', '对象', ({ names: [keys = ''] }) => keys],
      ['Field', '字段', ({ field }) => word(field, language)],
      ['Manager', '管理人', ({ field, manager }) => shownValue(field, manager, language)],
      ['Custodian', '托管人', ({ field, custodian }) => shownValue(field, custodian, language)],
      ["Manager's refs", '管理人编号', ({ names: [, refs = ''] }) => refs],
      ["Custodian's refs", '托管人编号', ({ names: [, , refs = ''] }) => refs],
    ]),
  ].filter(({ rows }) => rows.length > 1);
}
