import { PUBLISHED_FIGURES, type PublishedFigure } from '../files/published-figures';
import type { Break, DayReport } from './report';

// A break in a published figure has the area `nav` and the figure as its key. It has one difference for each class.

export const figureOfBreak = ({ area, key }: Pick<Break, 'area' | 'key'>): PublishedFigure | undefined =>
  area === 'nav' ? PUBLISHED_FIGURES.find((figure) => figure === key && figure !== 'other') : undefined;

/** The `field` of a difference: `cumulativeNav` for the whole fund, and `cumulativeNav A` for a class. */
export const figureField = (figure: PublishedFigure, id?: string): string => (id ? `${figure} ${id}` : figure);

export function figureOfField(field: string): { figure: PublishedFigure; class?: string } | undefined {
  const [name, ...rest] = field.split(' ');
  const figure = PUBLISHED_FIGURES.find((each) => each === name && each !== 'other');
  return figure && { figure, class: rest.join(' ') || undefined };
}

/** A money fund's unit NAV is always 1, and it publishes these in its place. */
export const isIncomeFigure = (figure: string | undefined): boolean =>
  figure === 'incomePer10k' || figure === 'sevenDayYield';

/** What a class publishes beside its unit NAV, where its valuation table states it. */
export const CLASS_FIGURES = ['incomePer10k', 'sevenDayYield', 'cumulativeNav'] as const;

/** The key of the break that stands for a doubt about a file, when no figure differs. */
export const PROOF = 'proof';

export const isProofBreak = ({ key, differences }: Pick<Break, 'key' | 'differences'>): boolean =>
  key === PROOF && differences.length === 0;

/**
 * The breaks that hold up publication as a differing unit NAV does, although no class is graded for them: a money
 * fund's income or yield, a cumulative NAV that both tables state, and the unit NAV of a class that a table gives only
 * in part or not at all.
 */
export const disputedFigures = ({ breaks, classes }: Pick<DayReport, 'breaks' | 'classes'>): Break[] =>
  breaks.filter(
    (item) =>
      isIncomeFigure(figureOfBreak(item)) ||
      item.disputed ||
      (item.area === 'nav' &&
        item.differences.some(({ field }) => field === 'unitNav') &&
        classes.every((graded) => graded.class !== item.key)),
  );
