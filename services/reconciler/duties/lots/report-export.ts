import type { CheckedLot } from '../../../../contracts/events/lots';
import type { DayReport } from '../../../../contracts/reports/report';
import { explainLot, explainLotCounts, LOT_CASE_NAMES, LOT_STATUS_NAMES } from '../../../../contracts/wording/lots';
import { type Language, pick } from '../../../../contracts/words';
import { type Column, figure, headerOf, rowOf } from '../../../../shared/formats/grids/grid';
import type { ReportExport } from '../../core/context/duty';

export const briefLotColumns = (language: Language): Column<CheckedLot>[] => [
  ['Redemption', '赎回编号', ({ ref }) => ref],
  ['Lot', '份额明细编号', ({ lot = '' }) => lot],
  ['Class', '份额类别', (lot) => lot.class],
  ['Entry date', '确认日', ({ entryDate = '' }) => entryDate],
  ['Units', '份额', ({ units }) => figure(units)],
  ['Days held', '持有天数', ({ days }) => figure(days)],
  ['Case', '情形', (lot) => (lot.case ? pick(LOT_CASE_NAMES[lot.case], language) : '')],
  ['Result', '结果', ({ status }) => pick(LOT_STATUS_NAMES[status], language)],
  ['Detail', '说明', (lot) => explainLot(lot, language)],
];

export function exportLots({ lots }: DayReport, language: Language): ReportExport {
  if (!lots) return { summary: [], grids: [] };
  const columns = briefLotColumns(language);
  const rows = [headerOf(columns, language), ...lots.items.map((lot) => rowOf(columns, lot))];
  return {
    summary: [[pick(['Lots redeemed', '赎回份额明细'], language), explainLotCounts(lots, language)]],
    grids: lots.items.length > 0 ? [{ name: pick(['Lots', '份额明细'], language), header: 0, rows }] : [],
  };
}
