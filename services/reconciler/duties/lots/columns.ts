import { type CheckedLot, LOT_FIGURES } from '../../../../contracts/events/lots';
import { LOT_FIGURE_NAMES } from '../../../../contracts/wording/lots';
import type { Language } from '../../../../contracts/words';
import { type Column, figure } from '../../../../shared/formats/grids/grid';
import { briefLotColumns } from './report-export';

/** The columns that a day's report has for a lot, followed by every figure of the calculation. */
export const lotColumns = (language: Language): Column<CheckedLot>[] => [
  ...briefLotColumns(language),
  ['Books', '账簿', ({ books }) => books.join(' ')],
  ['Channel', '销售渠道', ({ channel = '' }) => channel],
  ...(
    [
      ['A', 'exitCumulativeNav'],
      ['B', 'entryCumulativeNav'],
      ['C', 'entryNav'],
      ['R', 'annualReturn'],
      ['R*', 'netReturn'],
      ['Rb', 'benchmarkReturn'],
      ['Mc', 'estimatedExcess'],
    ] as const
  ).map(([symbol, field]): Column<CheckedLot> => [symbol, symbol, (lot) => figure(lot[field])]),
  ...LOT_FIGURES.flatMap((name): Column<CheckedLot>[] => {
    const [en, zh] = LOT_FIGURE_NAMES[name];
    return [
      [`${en} (registrar)`, `${zh}（登记机构）`, ({ registrar }) => figure(registrar[name])],
      [`${en} (ours)`, `${zh}（测算）`, ({ ours }) => figure(ours[name])],
    ];
  }),
];
