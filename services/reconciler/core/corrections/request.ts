import { operatorOf } from '../../../../contracts/api/access';
import { breaksOf, partsOf } from '../../../../contracts/books/correction-parts';
import { isRecordArea } from '../../../../contracts/books/record-areas';
import type { BookEvent } from '../../../../contracts/events/events';
import { SIDES } from '../../../../contracts/primitives';
import { parseEvent, unknownClassIn } from '../../../../shared/accounting/events/parse-event';
import { linksOf } from '../../../../shared/accounting/feed/corrections';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { breakRow } from '../breaks/tracked-break';
import type { ChangeKind } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { askedChange } from '../storage/bodies';
import { requireRules } from '../storage/funds';
import { type CorrectionChange, queueCorrection } from './booking';
import { seenNow } from './event-counts';

type Asked = Pick<CorrectionChange, 'book' | 'events' | 'otherBookEvents'>;

/** Runs the checks of hand-made events that need no book. Returns the events for each book. */
export function checkedParts({ book, events, otherBookEvents }: Asked, { terms }: Rules) {
  if (book === 'both' && otherBookEvents) {
    const message = 'otherBookEvents needs book to be "manager" or "custodian"; with "both", each is sent `events`';
    throw new InputError('request-invalid', message, 'otherBookEvents');
  }
  const checked = (values: readonly unknown[], list: string): BookEvent[] =>
    values.map((value, index) => {
      const field = `${list}[${index}]`;
      const parsed = parseEvent(JSON.stringify(value));
      const refusal = parsed.refusal ?? unknownClassIn(parsed.event, terms.latest);
      if (!parsed.refusal && !refusal && parsed.event.fund === terms.latest.fund) return parsed.event;
      const reason = refusal?.reason ?? `fund must be ${terms.latest.fund}`;
      throw new InputError('event-invalid', `${field}: ${reason}`, field);
    });
  return partsOf({
    book,
    events: checked(events, 'events'),
    otherBookEvents: otherBookEvents && checked(otherBookEvents, 'otherBookEvents'),
  });
}

/** The breaks that a correction is for, and the events that it voids. */
const targetsOf = (change: CorrectionChange): string[] => [
  ...breaksOf(change),
  ...partsOf(change).flatMap(({ book, events }) =>
    (events as BookEvent[]).flatMap(linksOf).map(({ target }) => `${book}\n${target}`),
  ),
];

/**
 * The approved corrections that share a break or a voided event with this one. A request goes stale when there is one
 * more, since it would undo that correction or apply the same difference twice.
 */
async function approvedBefore({ db, fund }: FundTransaction, change: CorrectionChange): Promise<number[]> {
  const targets = new Set(targetsOf(change));
  if (targets.size === 0) return [];
  const approved = db
    .selectFrom('approvals')
    .select(['id', 'change'])
    .where((eb) => eb.and({ fund, kind: 'correction', status: 'approved' }));
  const rows = await approved.orderBy('id').execute();
  return rows
    .filter((row) => targetsOf(askedChange(row, 'correction')).some((key) => targets.has(key)))
    .map(({ id }) => id);
}

async function basisOfBreak(tx: FundTransaction, id: string): Promise<string> {
  const { fund, area, status, fingerprint } = await breakRow(tx, id);
  if (fund !== tx.fund) throw conflict('wrong-fund', `break ${id} is not of fund ${tx.fund}`);
  if (status === 'corrected') throw conflict('break-ended', `break ${id} has been corrected already`);
  // A break of records closes when the feed brings the missing one, so the request is stale. A break of a balance can
  // close and leave the earlier days wrong, so it can still be corrected.
  return status === 'closed' && isRecordArea(area) ? `${fingerprint} closed` : fingerprint;
}

const isForBoth = (change: CorrectionChange) => partsOf(change).length > 1;

export const correction: ChangeKind<CorrectionChange> = {
  async check(tx, change) {
    checkedParts(change, await requireRules(tx, tx.fund));
    const breaks = breaksOf(change);
    const basis: (string | number)[] = [];
    for (const id of breaks) basis.push(await basisOfBreak(tx, id));
    return {
      subject: breaks[0] ?? change.book,
      basis: [...basis, ...(await approvedBefore(tx, change))].join(),
      seen: await seenNow(tx),
      acrossSides: isForBoth(change) ? 'custodian' : undefined,
    };
  },
  apply: queueCorrection,
  // A correction of both books needs an operator of each side, so an administrator cannot ask for it.
  askers: (change) => (isForBoth(change) ? SIDES.map(operatorOf) : undefined),
  approvers: (change) => partsOf(change).map(({ book }) => operatorOf(book)),
};
