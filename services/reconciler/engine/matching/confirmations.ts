import type { UnitsRecord } from '../../../../contracts/books/records';
import { REDEMPTION_FIGURES } from '../../../../contracts/events/events';
import type { Tolerance } from '../../../../contracts/terms/terms';
import type { Items, Kind, Outcome } from './kind';
import { Matcher } from './passes';

export const CONFIRMATIONS: Kind<UnitsRecord> = {
  area: 'units',
  key: 'class',
  labels: ['date', 'class', 'kind', 'via'],
  figures: ['units', 'amount', ...REDEMPTION_FIGURES],
  tolerable: ['amount'],
  descriptive: ['settleDate', 'dealDate'],
};

export function matchConfirmations(all: Items<UnitsRecord>, tolerance?: Tolerance): Outcome<UnitsRecord> {
  const matcher = new Matcher(CONFIRMATIONS, tolerance);
  matcher.eachAlone(matcher.withinTolerance(matcher.pair('one-to-one', matcher.byRef(all), matcher.allFields)));
  return matcher;
}
