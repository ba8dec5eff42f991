import type { MovementRecord } from '../../../../contracts/books/records';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { groupBy, sortedUnion } from '../../../../shared/base/collections';
import type { EvidenceCarry } from '../day/context/evidence-carry';
import { MOVEMENTS, matchMovements } from '../matching/movements';
import type { Items } from '../matching/record-kind';
import { dayNumbers, movementRecords } from '../tables/stated-records';
import { checkRecords, latestOrigin, uploadName, withUniqueEvents } from './check-records';
import type { EvidenceFindings } from './evidence-findings';
import type { UploadedFact } from './facts';

/** Compares the books' cash movements with the statements, account by account. */
export function checkMovements(
  findings: EvidenceFindings,
  all: UploadedFact<'cash'>[],
  { calendar }: Rules,
): EvidenceCarry['movements'] {
  const { date, days, terms } = findings.context;
  const [earlier, byAccount] = [new Map(findings.before.movements), groupBy(all, ({ account }) => account)];
  const match = (items: Items<MovementRecord>) => {
    const dates = [...items.manager, ...items.custodian].map(({ record }) => record.date);
    return matchMovements(items, dayNumbers(dates, calendar), terms.tolerances?.['cash-movement']);
  };
  return sortedUnion(earlier.keys(), byAccount.keys()).flatMap((account) => {
    const [facts = [], before] = [byAccount.get(account), earlier.get(account)];
    const origin = latestOrigin(facts, before);
    const comparison =
      origin &&
      checkRecords(findings, {
        kind: MOVEMENTS,
        match,
        // Purposes are not compared, because a statement's are only guessed from its narrative.
        booked: (side) =>
          days[side].records.movements.filter((record) => record.account === account).map(withoutPurpose),
        stated: facts
          .flatMap((fact) => withUniqueEvents(fact, movementRecords(fact.movements, account, uploadName(fact))))
          .map(withoutPurpose),
        whole: facts.some((fact) => fact.date === date && !fact.partial),
        origin,
        before,
      });
    return comparison ? [[account, comparison]] : [];
  });
}

const withoutPurpose = (record: MovementRecord): MovementRecord => ({
  ...record,
  purpose: 'unclassified',
  class: undefined,
});
