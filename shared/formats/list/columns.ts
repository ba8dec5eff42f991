import type { ColumnMapping, ListKind, ReadOptions } from '../../../contracts/files/read-options';
import { append } from '../../base/collections';
import { type Cell, cleanText, labelOf } from '../table/sheet';
import { CONTRACT, FEE, type Field, FUTURES_SCHEDULE, HEADERS, LOTS, TRADING } from './headers';

export interface Columns extends Partial<Record<Field, number>> {
  kind: ListKind;
  fees: number[];
  /** Each column's header without its unit. */
  labels: string[];
}

const FIELDS = new Map<string, { field: Field; rank: number }[]>();
for (const [field, labels] of Object.entries(HEADERS)) {
  for (const [rank, label] of labels.split(' ').entries()) append(FIELDS, label, { field: field as Field, rank });
}

function bareLabel(cell: Cell): string {
  // Brackets hold a unit or a translation, unless they say which way the money went.
  const label = labelOf(String(cell).slice(0, 100))
    .replace(/(?<=^(?:记账|交易)?(?:金额|发生额))\((收入|支出|借|贷)方?\)/, '$1')
    .replace(/[([].*[)\]]$/, '')
    .replace(/(?<=额)元$/, '');
  // A bilingual header such as 交易日期Date is matched by its Chinese part.
  return /^(\p{Script=Han}+)[a-z]+$/u.exec(label)?.[1] ?? label;
}

export const isKnownHeader = (cell: Cell): boolean => FIELDS.has(bareLabel(cell));

export function isFuturesSchedule(cells: Cell[]): boolean {
  if (!cells.includes('合约')) return false;
  const labels = cells.map(bareLabel);
  return (
    labels.some((label) => FUTURES_SCHEDULE.test(label)) && !labels.some((label) => /^成交(序号|编号)$/.test(label))
  );
}

/** The columns of a list, if this row is the header of one. */
export function columnsOf(cells: Cell[], options: ReadOptions): Columns | undefined {
  if (options.mapping) return mapped(cells, options.mapping);
  if (cells.some((cell) => typeof cell === 'number' || /^-?\d[\d.,/-]*$/.test(cell))) return undefined;
  const labels = cells.map(bareLabel);
  const found: Partial<Record<Field, number>> = {};
  const ranks = new Map<Field, number>();
  for (const [column, label] of labels.entries()) {
    for (const { field, rank } of FIELDS.get(label) ?? []) {
      if (rank >= (ranks.get(field) ?? Number.POSITIVE_INFINITY)) continue;
      ranks.set(field, rank);
      found[field] = column;
    }
  }
  const lots = labels.findIndex((label) => LOTS.test(label));
  if (lots >= 0 && CONTRACT.test(labels[found.security ?? -1] ?? '')) found.quantity ??= lots;
  const fees = labels.flatMap((label, column) => (FEE.test(label) && !FIELDS.has(label) ? [column] : []));
  const has = (...fields: Field[]) => fields.some((field) => found[field] !== undefined);
  const dealt = has('net', 'totalFees') || fees.length > 0 || labels.some((label) => TRADING.test(label));
  const valued = has('held', 'marketValue', 'cost') || (has('face') && !has('quantity'));
  const fits = {
    trades: has('security') && has('quantity'),
    holdings: has('security') && has('held', 'quantity', 'face', 'balance'),
    cash: has('date', 'settleDate') && (has('amount', 'net') || (has('moneyIn') && has('moneyOut'))),
  };
  const priced = has('date', 'settleDate') && (has('amount') || (has('business') && has('price')));
  const traded = dealt || (!valued && (priced || has('side', 'direction')));
  const likely =
    fits.trades && traded ? 'trades' : fits.holdings && !has('net') && (valued || !has('side')) ? 'holdings' : 'cash';
  const kind = options.kind ?? likely;
  // A list of trades that lacks a column must not be mistaken for a list of cash.
  if (!fits[kind] || (!options.kind && kind === 'cash' && has('price', 'quantity') && has('side', 'security')))
    return undefined;
  return { ...found, kind, fees, labels };
}

export const mappedHeaders = (mapping: ColumnMapping): string[] => Object.values(mapping.columns).flat();

export const mappedColumn = (cells: Cell[], header: string): number =>
  cells.map(labelOf).indexOf(labelOf(cleanText(header)));

function mapped(cells: Cell[], mapping: ColumnMapping): Columns | undefined {
  if (mappedHeaders(mapping).some((header) => mappedColumn(cells, header) < 0)) return undefined;
  const { fees = [], ...single } = mapping.columns;
  const found = Object.entries(single).map(([field, header]) => [field, mappedColumn(cells, header)]);
  return {
    ...(Object.fromEntries(found) as Partial<Record<Field, number>>),
    kind: mapping.kind,
    fees: fees.map((header) => mappedColumn(cells, header)),
    labels: cells.map(labelOf),
  };
}
