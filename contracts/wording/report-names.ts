import type { Area, Level, Match } from '../reports/report';
import type { Pair } from '../words';

export const LEVEL_NAMES: Record<Level, Pair> = {
  agreed: ['Equal', '一致'],
  'below-precision': ['Below precision', '单位净值同，净资产或份额不同'],
  error: ['NAV error', '净值差错'],
  report: ['Report: ≥ 0.25%', '须报告：≥ 0.25%'],
  announce: ['Announce: ≥ 0.5%', '须公告：≥ 0.5%'],
};

export const AREA_NAMES: Record<Area, Pair> = {
  trade: ['Trade', '交易'],
  'cash-movement': ['Cash movement', '资金流水'],
  units: ['Units', '登记确认'],
  'corporate-action': ['Corporate action', '公司行动'],
  expense: ['Expense or tax', '费用与税金'],
  distribution: ['Distribution', '收益分配'],
  'side-pocket': ['Side pocket', '侧袋账户'],
  instrument: ['Reference data', '证券基础信息'],
  'fx-rate': ['Exchange rate', '汇率'],
  position: ['Position', '持仓'],
  'cash-balance': ['Cash balance', '资金余额'],
  account: ['Ledger account', '会计科目'],
  nav: ['NAV', '净值'],
  instruction: ['Instruction', '划款指令'],
};

export const PASS_NAMES: Record<Match['pass'], Pair> = {
  ref: ['Same reference', '编号相同'],
  'one-to-one': ['One to one', '逐笔对应'],
  order: ['By order', '按委托合并'],
  run: ['Consecutive run', '连续记录合并'],
  group: ['Group', '组合'],
  totals: ['Totals only', '仅合计一致'],
  tolerance: ['Within tolerance', '容差内'],
  manual: ['By hand', '手工'],
};
