import type { Break } from '../../../contracts/reports/report';
import { explainBreak } from '../../../contracts/wording/breaks';
import { grouped } from './figures';
import { language, t } from './language';

/** The fields that hold figures. Digits in any other field may be a code, and are not grouped. */
export const FIGURES = [
  'quantity',
  'price',
  'gross',
  'fees',
  'amount',
  'units',
  'cost',
  'marketValue',
  'close',
  'balance',
  'netAssets',
  'unitNav',
  'accruedInterest',
  'exCoupon',
  'localCost',
  'localValue',
  'localBalance',
  'shadowValue',
  'localInterest',
  'entitlements',
  'rate',
  'perUsd',
  'settlementRate',
  'perShare',
  'perUnit',
  'fundFee',
  'agentFee',
  'excessFee',
  'contingentEarned',
  'contingentRefund',
  'serviceFeeRefund',
  'issueSize',
  'floatSize',
  'collateralValue',
];

export function withGroupedFigures<T>(value: T): T {
  return JSON.parse(JSON.stringify(value), function (this: { field?: string }, name, part) {
    const field = name === 'field' ? name : (this.field ?? name);
    return typeof part === 'string' && FIGURES.includes(field) ? grouped(part) : part;
  });
}

/** Words a break. One from a list has no records to word it from, so the service's summary is used. */
export const explain = (item: Break & { summaryZh?: string }): string =>
  item.records || item.summaryZh === undefined
    ? explainBreak(withGroupedFigures(item), language())
    : summaryOf({ ...item, summaryZh: item.summaryZh });

/** The service's summary, with thousands grouped. To spare codes, only decimals after certain words are grouped. */
export const summaryOf = ({ summary, summaryZh }: { summary: string; summaryZh: string }): string =>
  t(summary, summaryZh).replace(/(?<=(?: is| are| and| for| of|为|额|费用) )-?\d+\.\d+(?!\w)/g, grouped);
