/** Figures that are ratios. A table may write them as percents or as fractions, and they are read as fractions. */
export const RATIO_FIGURES = [
  'sevenDayYield',
  'deviation',
  'dailyGrowth',
  'weeklyGrowth',
  'monthlyGrowth',
  'quarterlyGrowth',
  'yearlyGrowth',
  'periodGrowth',
  'cumulativeGrowth',
  'cashRatio',
] as const;

export const PUBLISHED_FIGURES = [
  'cumulativeNav',
  'previousNav',
  'openingNav',
  'yearOpeningNav',
  'incomePer10k',
  'dailyIncome',
  'deviationAmount',
  'shadowNetAssets',
  'averageMaturity',
  'averageLife',
  'distributableProfit',
  'distributablePerUnit',
  'cumulativeDistributions',
  'cumulativeDistributionsPerUnit',
  'realisedIncome',
  'availableCash',
  ...RATIO_FIGURES,
  'other',
] as const;
export type PublishedFigure = (typeof PUBLISHED_FIGURES)[number];
