import type { TailDay } from '../../../../contracts/reports/tails';
import { type Language, pick } from '../../../../contracts/words';
import { figure, type Grid, gridOf } from '../../../../shared/formats/grids/grid';
import { restatedGrids } from './restated-grids';

export function tailGrids(days: readonly TailDay[], language: Language): Grid[] {
  const causes = days.flatMap(({ date, causes: own }) => own.map((cause) => ({ date, ...cause })));
  const classes = days.flatMap(({ date, clause = '', classes: own }) => own.map((item) => ({ date, clause, ...item })));
  return [
    gridOf(['Tail differences', '尾差'], language, days, [
      ['Date', '估值日', ({ date }) => date],
      ['Report version', '报告版本', ({ reportVersion }) => figure(reportVersion)],
      ["The manager's less the custodian's", '管理人减托管人', ({ absorbed }) => figure(absorbed)],
      ['Published under', '发布依据', ({ clause = '' }) => clause],
    ]),
    gridOf(['Classes', '份额类别'], language, classes, [
      ['Date', '估值日', ({ date }) => date],
      ['Class', '份额类别', (item) => item.class],
      ["Manager's net assets", '管理人资产净值', ({ manager }) => figure(manager.netAssets)],
      ["Custodian's net assets", '托管人资产净值', ({ custodian }) => figure(custodian.netAssets)],
      ["Manager's unit NAV", '管理人单位净值', ({ manager }) => figure(manager.unitNav)],
      ["Custodian's unit NAV", '托管人单位净值', ({ custodian }) => figure(custodian.unitNav)],
    ]),
    gridOf(['Causes', '成因'], language, causes, [
      ['Date', '估值日', ({ date }) => date],
      ['Area', '类别', ({ area }) => area],
      ['Key', '对象', ({ key }) => key],
      ['Amount', '金额', ({ amount }) => figure(amount)],
      ['What differs', '差异说明', ({ summary, summaryZh }) => pick([summary, summaryZh], language)],
    ]),
    ...restatedGrids(days, language),
  ];
}
