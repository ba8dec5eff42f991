import type { UnitsRecord } from '../../../../contracts/books/records';
import { REDEMPTION_FIGURES } from '../../../../contracts/events/events';
import type { Tolerance } from '../../../../contracts/terms/terms';
import { Matcher } from './matcher';
import type { Items, MatchResult, RecordKind } from './record-kind';

export const CONFIRMATIONS: RecordKind<UnitsRecord> = {
  area: 'units',
  key: 'class',
  labels: ['date', 'class', 'kind', 'via'],
  figures: ['units', 'amount', ...REDEMPTION_FIGURES],
  tolerable: ['amount'],
  descriptive: ['settleDate', 'dealDate'],
};

export function matchConfirmations(all: Items<UnitsRecord>, tolerance?: Tolerance): MatchResult<UnitsRecord> {
  const matcher = new Matcher(CONFIRMATIONS, tolerance);
  matcher.eachAlone(matcher.withinTolerance(matcher.pair('one-to-one', matcher.byRef(all), matcher.allFields)));
  return matcher;
}
