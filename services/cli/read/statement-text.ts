import type {
  CashStatement,
  HoldingsStatement,
  Reading,
  StatedMovement,
  Statement,
  TradesStatement,
  ValuationStatement,
} from '../../../contracts/files/statements';
import { grouped } from '../../../contracts/words';
import { section } from '../io/text-layout';

type Row = (string | undefined)[];

const figure = (value: string | null | undefined): string => (value ? grouped(value) : '-');
const phrases = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(', ');

/** The last cell is free text of any width, so it follows the aligned columns. */
function listing(title: string, header: Row, rows: Row[], all: boolean): string[] {
  if (rows.length === 0) return [];
  const lines = [header, ...rows];
  const widths = header.map((_, column) => lines.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const aligned = lines.map((row) =>
    row
      .map((cell = '', at) =>
        at === row.length - 1 ? cell.slice(0, 60) : at ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[0] ?? 0),
      )
      .join('  ')
      .trimEnd(),
  );
  return section(`${title} (${rows.length})`, aligned, all);
}

const movements = (title: string, list: StatedMovement[], all: boolean): string[] =>
  listing(
    title,
    ['Date', 'Amount', 'Ref', 'Purpose', 'Narrative'],
    list.map((moved) => [moved.date, figure(moved.amount), moved.ref, moved.purpose, moved.narrative]),
    all,
  );

function valuation(valued: ValuationStatement, all: boolean): string[] {
  return [
    phrases('Valuation table', valued.fundName, valued.date, valued.basis === 'cost' && 'at amortised cost'),
    `  Assets ${figure(valued.totalAssets)}, liabilities ${figure(valued.totalLiabilities)}, net assets ${figure(valued.netAssets)}`,
    `  Units ${figure(valued.units)}, unit NAV ${valued.unitNav}`,
    valued.balanced ? '  It meets its own totals.' : '  IT DOES NOT MEET ITS OWN TOTALS: see the warnings.',
    ...listing(
      'Classes',
      ['Class', 'Net assets', 'Units', 'Unit NAV', 'Label'],
      valued.classes.map((one) => [
        one.class,
        figure(one.netAssets),
        figure(one.units),
        figure(one.unitNav),
        one.label,
      ]),
      all,
    ),
    ...listing(
      'Positions',
      ['Security', 'Quantity', 'Cost', 'Value', 'Name'],
      valued.positions.map((held) => [
        held.security,
        figure(held.quantity),
        figure(held.cost),
        figure(held.marketValue),
        held.name,
      ]),
      all,
    ),
    ...listing(
      'Other balances',
      ['Account', 'Chart', 'Balance', 'Name'],
      valued.balances.map((leaf) => [leaf.account, leaf.code, figure(leaf.balance), leaf.name]),
      all,
    ),
  ];
}

const identity = ({ account, number, page, missingPages }: CashStatement | HoldingsStatement): string =>
  phrases(
    account && `account ${account}`,
    number && `number ${number}`,
    page && `page ${page.number ?? 'of several'}`,
    missingPages && `LACKS ${missingPages}`,
  );

function cash(statement: CashStatement, all: boolean): string[] {
  const { opening, closing, balanced, gap } = statement;
  const verdict = balanced ? 'It balances.' : `IT DOES NOT BALANCE: the gap is ${figure(gap)}.`;
  return [
    phrases('Cash statement', identity(statement), statement.currency, statement.closingDate),
    `  Opening ${figure(opening)}, closing ${figure(closing)}. ${balanced === null ? 'It lacks the balances to prove it.' : verdict}`,
    ...movements('Movements', statement.movements, all),
  ];
}

const holdings = (statement: HoldingsStatement, all: boolean): string[] => [
  phrases(
    'Holdings',
    identity(statement),
    statement.date,
    statement.changesOnly && 'changes only',
    statement.positions.length === 0 && 'none',
  ),
  ...listing(
    'Positions',
    ['Security', 'Quantity', 'Name'],
    statement.positions.map((held) => [held.security, figure(held.quantity), held.name]),
    all,
  ),
];

const trades = (statement: TradesStatement, all: boolean): string[] => [
  phrases('Trade statement', statement.account && `account ${statement.account}`),
  ...listing(
    'Trades',
    ['Date', 'Security', 'Side', 'Quantity', 'Price', 'Amount', 'Fees', 'Name'],
    statement.trades.map((trade) => [
      trade.date,
      trade.security,
      trade.side,
      ...[trade.quantity, trade.price, trade.amount, trade.fees].map(figure),
      trade.name,
    ]),
    all,
  ),
  ...movements('Cash movements', statement.movements, all),
  ...movements('Rows that move no cash', statement.others, all),
];

function linesOf(statement: Statement, all: boolean): string[] {
  if (statement.kind === 'valuation') return valuation(statement, all);
  if (statement.kind === 'cash') return cash(statement, all);
  return statement.kind === 'holdings' ? holdings(statement, all) : trades(statement, all);
}

export function renderReading({ statements, notes }: Reading, all = false): string {
  const said = (level: string) => notes.filter((note) => note.level === level).map(({ message }) => message);
  const lines = [
    ...statements.flatMap((statement, index) => [...(index > 0 ? [''] : []), ...linesOf(statement, all)]),
    ...section('Warnings', said('warning'), true),
    ...section('Notes', said('info'), all),
  ];
  // Text from a file may hold control characters, which a terminal would obey.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}
