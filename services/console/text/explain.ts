import type { Break } from '../../../contracts/reports/report';
import { explainBreak } from '../../../contracts/wording/breaks';
import { grouped } from './figures';
import { language, t } from './language';

/** The fields that hold figures. Any other may hold digits that are a code. */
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

/** A list of breaks comes without their records, which leaves only the service's own sentence for a lone record. */
export const explain = (item: Break & { summaryZh?: string }): string =>
  item.records || item.summaryZh === undefined
    ? explainBreak(withGroupedFigures(item), language())
    : summaryOf({ ...item, summaryZh: item.summaryZh });

/** The service's sentence. Only a number with decimals, where the wording puts a figure, is surely one. */
export const summaryOf = ({ summary, summaryZh }: { summary: string; summaryZh: string }): string =>
  t(summary, summaryZh).replace(/(?<=(?: is| are| and| for| of|为|额|费用) )-?\d+\.\d+(?!\w)/g, grouped);
