import { mayUseFund, OPERATORS, operatorOf, type User } from '../../../../contracts/api/access';
import type { Approval, Change, CoreChange } from '../../../../contracts/casework/approvals';
import { must } from '../../../../shared/base/collections';
import { conflict, forbidden, found } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { instant } from '../../../../shared/base/zone';
import { acceptRebuiltBook } from '../books/rebuilt-books';
import { matchByHand, unmatchByHand } from '../breaks/pairings';
import { approverFor } from '../context/approver';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { Db, FundTransaction, Reconciler } from '../context/reconciler';
import { agreePrice, endAgreedPrice } from '../corrections/agreed-prices';
import { answersOf } from '../corrections/booking';
import { correction } from '../corrections/request';
import { batchChange, placingChange } from '../inbox/actions/changes';
import { attributeError } from '../publishing/attribute-error';
import { declareUnresolvable, release } from '../publishing/publish-by-request';
import { resume, suspend } from '../publishing/suspensions';
import type { RowOf } from '../schema/tables';
import { calendarChange } from '../settings/calendar-change';
import { methodChange } from '../settings/method-change';
import { termsChange } from '../settings/terms-change';
import { record } from '../storage/audit';
import { BODIES } from '../storage/bodies';
import { markDue } from '../storage/funds';
import { uploadChange } from '../uploads/upload-change';

type Row = RowOf<'approvals'>;

const CORE_KINDS: { [K in CoreChange['kind']]: ChangeKind<ChangeOf<K>> } = {
  correction,
  'agree-price': agreePrice,
  'end-agreed-price': endAgreedPrice,
  match: matchByHand,
  unmatch: unmatchByHand,
  'declare-unresolvable': declareUnresolvable,
  release,
  suspend,
  resume,
  'attribute-error': attributeError,
  'move-method': methodChange,
  'accept-rebuilt-book': acceptRebuiltBook,
  terms: termsChange,
  calendar: calendarChange,
  upload: uploadChange,
  'inbox-batch': batchChange,
  'inbox-file': placingChange,
};

type WithDuties = Pick<Reconciler, 'duties'>;

/** Every kind of change that needs a second person, by name. */
const kindsOf = ({ duties }: WithDuties) =>
  new Map<string, ChangeKind<Change>>([
    ...Object.entries(CORE_KINDS),
    ...duties.flatMap(({ approvals }) => approvals.map((kind) => [kind.schema.properties.kind.const, kind] as const)),
  ]);

const kindOf = (reconciler: WithDuties, { kind }: Change) =>
  must(kindsOf(reconciler).get(kind), `a change of kind ${kind}`);

/** The kinds of request that a user may not read, each with the reason. */
export const kindsHiddenFrom = (reconciler: WithDuties, { role }: User): Map<string, string> =>
  new Map(
    [...kindsOf(reconciler)].flatMap(([name, { confidential }]) =>
      confidential && !confidential.readers.includes(role) ? [[name, confidential.refusal]] : [],
    ),
  );

export const approvalRow = async ({ db }: Db, id: number): Promise<Row> =>
  found(
    await db.selectFrom('approvals').selectAll().where('id', '=', id).executeTakeFirst(),
    `there is no approval ${id}`,
  );

/** Why a user may not be the second person, if so. */
function objectionTo(reconciler: WithDuties, user: User, row: Row): string | undefined {
  const change = BODIES.approvals.change.read(row.change);
  const roles = row.approver
    ? [operatorOf(row.approver)]
    : (kindOf(reconciler, change).approvers?.(change) ?? OPERATORS);
  if (user.name === row.requested_by) return 'you asked for this change, so a second person must approve it';
  return roles.includes(user.role) && mayUseFund(user, row.fund)
    ? undefined
    : `this change is for a ${roles.join(' or ')} to decide`;
}

export const shownTo = (reconciler: WithDuties, user: User, row: Row): Approval => ({
  id: row.id,
  fund: row.fund,
  change: BODIES.approvals.change.read(row.change),
  status: row.status,
  requestedBy: row.requested_by,
  requestedAt: instant(row.requested_at),
  decidedBy: row.decided_by ?? undefined,
  decidedAt: row.decided_at === null ? undefined : instant(row.decided_at),
  approver: row.approver ?? undefined,
  answers: answersOf(row),
  mayApprove: row.status === 'waiting' && objectionTo(reconciler, user, row) === undefined,
});

export function requireMayAsk(reconciler: WithDuties, user: User, change: Change): void {
  const roles = kindOf(reconciler, change).askers?.(change) ?? OPERATORS;
  if (!roles.includes(user.role)) throw forbidden(`this change is for a ${roles.join(' or ')} to ask for`);
}

/** Asks for a change. Asking again for one that is still waiting gives the same request. */
export async function requestChange(tx: FundTransaction, change: Change): Promise<Row> {
  const { db, fund, actor, nowMs } = tx;
  const { subject, basis, acrossSides, seen } = await kindOf(tx, change).check(tx, change);
  const approver = acrossSides && (await approverFor(tx, acrossSides));
  const asked = {
    fund,
    kind: change.kind,
    subject,
    basis,
    change: BODIES.approvals.change.write(change),
    status: 'waiting',
    requested_by: actor,
  } as const;
  const same = await db
    .selectFrom('approvals')
    .selectAll()
    .where((eb) => eb.and({ ...asked, approver }))
    .executeTakeFirst();
  if (same) return same;
  const row = await db
    .insertInto('approvals')
    .values({ ...asked, approver, seen: seen && BODIES.approvals.seen.write(seen), requested_at: nowMs })
    .returningAll()
    .executeTakeFirstOrThrow();
  await record(tx, 'approval.requested', subject, { approval: row.id, change, approver, seen });
  tx.announce('approvals');
  return row;
}

/** Approves or rejects. A request whose grounds have changed comes back `stale`, and nothing is applied. */
export async function decide(
  tx: FundTransaction,
  user: User,
  id: number,
  verdict: 'approved' | 'rejected',
  text?: string,
): Promise<Row> {
  const row = await approvalRow(tx, id);
  if (row.decided_by === user.name && [verdict, 'stale', 'refused'].includes(row.status)) return row;
  const withdrawing = verdict === 'rejected' && user.name === row.requested_by;
  const objection = withdrawing ? undefined : objectionTo(tx, user, row);
  if (objection) throw forbidden(objection);
  if (row.status !== 'waiting') throw conflict('decided', `approval ${id} is ${row.status} already`);

  const change = BODIES.approvals.change.read(row.change);
  const kind = kindOf(tx, change);
  const grounds = await kind.check(tx, change).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  const stale =
    grounds?.basis !== row.basis || grounds.subject !== row.subject || (grounds.acrossSides && !row.approver);
  const status = verdict === 'approved' && stale ? 'stale' : verdict;
  const decision = { status, decided_by: user.name, decided_at: tx.nowMs } as const;
  await tx.db.updateTable('approvals').set(decision).where('id', '=', id).execute();
  await record(tx, `approval.${status}`, row.subject, { approval: id, kind: change.kind, text });
  if (status === 'approved') {
    await kind.apply(tx, change, { id, subject: row.subject, basis: row.basis, by: [row.requested_by, user.name] });
    await markDue(tx);
  }
  tx.announce('approvals');
  return approvalRow(tx, id);
}
