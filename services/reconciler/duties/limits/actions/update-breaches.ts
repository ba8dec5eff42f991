import { CUSTODIANS } from '../../../../../contracts/api/access';
import type { Breach, BreachStanding, BreachStep } from '../../../../../contracts/duties/limit-cases';
import type { BreachFacts } from '../../../../../contracts/duties/limit-results';
import { routineOf } from '../../../../../contracts/terms/terms';
import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../../shared/base/collections';
import { sameContent } from '../../../../../shared/base/digest';
import { conflict, found } from '../../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import { dateIn } from '../../../../../shared/base/zone';
import { unpack } from '../../../../../shared/platform/store/packing';
import type { ChangeKind, ChangeOf } from '../../../core/context/change-kind';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import type { RowOf } from '../../../core/schema/tables';
import { recordUntyped } from '../../../core/storage/audit';
import { markDue, requireRules } from '../../../core/storage/funds';
import { type Act, standingOf } from '../rules/breaches/standing';
import type { LimitCarry } from '../rules/check-day';
import { carriesOf } from '../storage/checks';

type Row = RowOf<'limit_breaches'>;

/** A breach's row keeps what the closes show apart from what rulings have made of it. */
interface Body {
  facts: BreachFacts;
  standing: BreachStanding;
}

export const breachIn = ({ fund, body }: Row): Breach => ({ fund, ...(JSON.parse(body) as Body).standing });
const factsIn = ({ body }: Row): BreachFacts => (JSON.parse(body) as Body).facts;

export const breachesOf = ({ db }: Db, fund: string) =>
  db.selectFrom('limit_breaches').selectAll().where('fund', '=', fund);

export const breachRow = async ({ db }: Db, id: string): Promise<Row> =>
  found(
    await db.selectFrom('limit_breaches').selectAll().where('id', '=', id).executeTakeFirst(),
    `there is no breach ${quoted(id)}`,
  );

/** What the audit trail records of a breach, each time that it changes. */
export const recordOf = ({
  limit,
  since,
  status,
  cause,
  cureBy,
  endedOn,
  cureByDoubt,
  replyByDoubt,
}: BreachStanding) => ({
  limit,
  since,
  status,
  cause,
  cureBy,
  endedOn,
  cureByDoubt,
  replyByDoubt,
});

const ACTS = ['limit.notice', 'limit.reply', 'limit.report', 'limit.ruling'];

async function actsOn({ db, among, fund }: FundTransaction, rules: Rules, ids: string[]): Promise<Map<string, Act[]>> {
  if (ids.length === 0) return new Map();
  const { timeZone } = routineOf(rules.terms.latest);
  const query = db.selectFrom('audit').select(['subject', 'kind', 'at', 'detail']).where('fund', '=', fund);
  const rows = await query.where(among('subject', ids)).where('kind', 'in', ACTS).orderBy('seq').execute();
  const acts = rows.map(({ subject, kind, at, detail }): Act & { subject: string } => ({
    ...JSON.parse(detail),
    subject,
    step: kind.slice('limit.'.length),
    on: dateIn(timeZone, at),
  }));
  return groupBy(acts, ({ subject }) => subject);
}

async function keepBreach(tx: FundTransaction, held: Row | undefined, body: Body): Promise<void> {
  const { standing } = body;
  const { id, since, status } = standing;
  const change = {
    ended_on: standing.endedOn ?? (status === 'withdrawn' ? since : null),
    status,
    body: JSON.stringify(body),
  };
  if (held && sameContent(JSON.parse(held.body), body)) return;
  await tx.db
    .insertInto('limit_breaches')
    .values({ id, fund: tx.fund, since, ...change })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(change))
    .execute();
  const told = recordOf(standing);
  if (!held || !sameContent(told, recordOf(breachIn(held)))) await recordUntyped(tx, 'limit.breach', id, told);
  tx.announce('fund');
}

/**
 * Brings the index of breaches up to date with the closes checked since `settled`, and with the date. It runs only when
 * the fund has caught up, so a restatement in progress shows nothing half done.
 */
export async function settleBreaches(tx: FundTransaction, rules: Rules, settled: string): Promise<void> {
  const { fund, nowMs } = tx;
  const carries = carriesOf(tx, fund).select(['date', 'body']);
  const base = await carries.where('date', '<=', settled).orderBy('date', 'desc').limit(1).executeTakeFirst();
  const later = await carries.where('date', '>', settled).orderBy('date').execute();
  const facts = new Map<string, BreachFacts>();
  for (const { body } of base ? [base, ...later] : later) {
    for (const breach of (await unpack<LimitCarry>(body)).breaches) facts.set(breach.id, breach);
  }
  const rows = await breachesOf(tx, fund)
    .where((eb) => eb.or([eb('ended_on', 'is', null), eb('ended_on', '>=', base?.date ?? '')]))
    .execute();
  // The calendar can still move the dates of one that ended earlier.
  const ended = await breachesOf(tx, fund)
    .where('ended_on', '<', base?.date ?? '')
    .where('status', '!=', 'withdrawn')
    .where((eb) => eb('status', '=', 'reportable').or('body', 'like', '%ByDoubt":%'))
    .execute();
  for (const row of ended) if (!facts.has(row.id)) facts.set(row.id, factsIn(row));
  const held = new Map([...rows, ...ended].map((row) => [row.id, row]));
  const acts = await actsOn(tx, rules, [...facts.keys()]);
  const today = todayFor(rules, nowMs);
  for (const [id, each] of facts) {
    await keepBreach(tx, held.get(id), { facts: each, standing: standingOf(each, acts.get(id) ?? [], rules, today) });
  }
  const withdrawn = { status: 'withdrawn', cureByDoubt: undefined, replyByDoubt: undefined } as const;
  for (const row of rows.filter(({ id }) => !facts.has(id))) {
    const { fund: _, ...standing } = breachIn(row);
    await keepBreach(tx, row, { facts: factsIn(row), standing: { ...standing, ...withdrawn } });
  }
}

async function liveBreach(tx: FundTransaction, id: string): Promise<Row> {
  const row = found(
    await breachesOf(tx, tx.fund).where('id', '=', id).executeTakeFirst(),
    `fund ${tx.fund} has no breach ${quoted(id)}`,
  );
  if (row.status === 'withdrawn') throw conflict('withdrawn', `a restatement has withdrawn breach ${id}`);
  return row;
}

async function recordAct(tx: FundTransaction, row: Row, step: Act['step'], detail: object): Promise<Breach> {
  await recordUntyped(tx, `limit.${step}`, row.id, { ...detail, through: factsIn(row).through });
  const rules = await requireRules(tx, tx.fund);
  const acts = (await actsOn(tx, rules, [row.id])).get(row.id) ?? [];
  const facts = factsIn(row);
  const standing = standingOf(facts, acts, rules, todayFor(rules, tx.nowMs));
  await keepBreach(tx, row, { facts, standing });
  await markDue(tx);
  tx.announce('fund');
  return { fund: tx.fund, ...standing };
}

/** Records the custodian's notice, the manager's reply, or the report to the regulator. Twinbook sends none of them. */
export async function takeStep(tx: FundTransaction, id: string, step: BreachStep, text: string): Promise<Breach> {
  const row = await liveBreach(tx, id);
  const { noticeOn } = breachIn(row);
  if (step === 'reply' && !noticeOn)
    throw conflict('no-notice', `the custodian has given no notice of breach ${id} to reply to`);
  return recordAct(tx, row, step, { text });
}

export const rulingChange: ChangeKind<ChangeOf<'ruling'>> = {
  async check(tx, { breach, cause, cureBy }) {
    const { since, activeOn = '' } = factsIn(await liveBreach(tx, breach));
    if (!cause && !cureBy) throw new InputError('request-invalid', 'a ruling needs a cause, a cureBy or both', 'cause');
    if (cureBy && cureBy < since)
      throw new InputError('request-invalid', `cureBy is before the breach began, on ${since}`, 'cureBy');
    return { subject: breach, basis: activeOn };
  },
  async apply(tx, { breach, cause, cureBy, reason }, { id }) {
    const row = await liveBreach(tx, breach);
    await recordAct(tx, row, 'ruling', { cause, cureBy, text: reason, request: id });
  },
  approvers: () => CUSTODIANS,
};
