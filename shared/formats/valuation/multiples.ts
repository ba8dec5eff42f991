import { abs, type Decimal, decimal, format, multiply, ONE, withinShare } from '../../accounting/decimal/decimal';
import type { Notes } from '../reading/notes';
import { invalidAt } from '../reading/refusals';
import { type Figures, isFigure } from '../table/figures';
import { cellAt, codeAt, labelled, placeOf, type Sheet } from '../table/sheet';
import type { Layout } from './layout';
import { ACCOUNT_CODE } from './tree';

const MULTIPLES = new Map([
  ['', 1n],
  ['千', 1000n],
  ['万', 10_000n],
  ['百万', 1_000_000n],
  ['亿', 100_000_000n],
]);
const FEN = decimal('0.01');
const ROUGHLY = decimal('0.2');

/** The multiple that a label names in brackets, as in 市值(万元). */
export const multipleIn = (label: string): bigint | undefined =>
  MULTIPLES.get(/\((?:人民币)?(百万|[千万亿]?)[元股份张]\)/.exec(label)?.[1] ?? '-');

export interface Scale {
  /** How many yuan one unit of an amount is. */
  multiple: bigint;
  /** What the last decimal of an amount is worth, where that is more than a fen. */
  precision?: Decimal;
}

/** Finds out if a table is in 万元 or the like, and if so has `figures` give its amounts in yuan. */
export function scaleOf(sheet: Sheet, layout: Layout, figures: Figures, notes: Notes): Scale {
  const headed = (column: number | undefined) =>
    multipleIn(
      sheet.rows
        .slice(layout.header, layout.body)
        .map((cells) => cells[column ?? -1] ?? '')
        .join(''),
    );
  const unit = labelled(sheet.rows.slice(0, layout.header), /\(?(?:金额|货币)?单位/) ?? '';
  const titled = MULTIPLES.get(/^(?:人民币)?(百万|[千万亿])/.exec(unit)?.[1] ?? '') ?? 1n;
  figures.scale(layout.quantity, headed(layout.quantity) ?? 1n);
  const multiple = headed(layout.marketValue) ?? titled;
  if (multiple === 1n) {
    figures.scale(layout.cost, headed(layout.cost) ?? 1n);
    return { multiple };
  }
  const rows = [...sheet.rows.keys()].filter(
    (row) => row >= layout.body && ACCOUNT_CODE.test(codeAt(sheet, row, layout.code)),
  );
  if (headed(layout.quantity) === undefined && pricedAsWritten(rows, layout, figures)) {
    throw invalidAt(
      placeOf(sheet, layout.header),
      'the amounts are said to be not in yuan (元), yet each is quantity × price, so either they are in yuan or the ' +
        'quantities are multiples too; export the table in yuan',
    );
  }
  for (const column of [layout.name, layout.marketValue, layout.localValue]) figures.scale(column, multiple);
  for (const column of [layout.cost, layout.localCost]) figures.scale(column, headed(column) ?? multiple);
  const placesAt = (row: number, column: number) => {
    const cell = cellAt(sheet, row, column);
    if (!isFigure(cell)) return 0;
    return /\.(\d+)/.exec(typeof cell === 'number' ? format(figures.exact(row, column) ?? 0n) : cell)?.[1]?.length ?? 0;
  };
  const places = rows.reduce(
    (most, row) => Math.max(most, placesAt(row, layout.cost), placesAt(row, layout.marketValue)),
    0,
  );
  const precision = (multiple * ONE) / 10n ** BigInt(places);
  if (precision <= FEN) {
    notes.info('amounts-scaled', `the amounts are in units of ${multiple} yuan, with decimals enough to give the fen`);
    return { multiple };
  }
  notes.warn(
    'amounts-rounded',
    `the amounts are in units of ${multiple} yuan with ${places} decimals, so each is known only to ${format(precision)} yuan`,
  );
  return { multiple, precision };
}

function pricedAsWritten(rows: number[], layout: Layout, figures: Figures): boolean {
  const priced = rows.flatMap((row) => {
    const product = multiply(figures.amount(row, layout.quantity) ?? 0n, figures.exact(row, layout.price) ?? 0n);
    return product
      ? [withinShare(abs(figures.exact(row, layout.marketValue) ?? 0n) - abs(product), ROUGHLY, product)]
      : [];
  });
  return priced.filter(Boolean).length * 2 > priced.length;
}

/**
 * Units in a table of 万元 may be counted singly or in 万份, and it seldom says which. Gives the correction under which
 * net assets ÷ units is the unit NAV, if there is one.
 */
export function unitsCorrection(
  { multiple }: Scale,
  netAssets: Decimal,
  units: Decimal,
  unitNav: Decimal,
): ((units: Decimal) => Decimal) | undefined {
  const corrections = [
    (count: Decimal) => count,
    (count: Decimal) => count * multiple,
    (count: Decimal) => count / multiple,
  ];
  return corrections.find((correct) => withinShare(multiply(correct(units), unitNav) - netAssets, ROUGHLY, netAssets));
}
