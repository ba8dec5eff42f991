import type { Breach } from '../../../../../contracts/duties/limit-cases';
import type { BreachFacts } from '../../../../../contracts/duties/limit-results';
import { routineOf } from '../../../../../contracts/terms/terms';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../../shared/base/collections';
import { sameContent } from '../../../../../shared/base/digest';
import { conflict, found } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import { dateIn } from '../../../../../shared/base/zone';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import type { RowOf } from '../../../core/schema/tables';
import { entriesIn, record } from '../../../core/storage/audit';
import type { BreachAction } from '../rules/breaches/standing';
import { auditDetailOf } from './audit-kinds';
import { type BreachBody, LIMIT_BODIES } from './tables';

export type BreachRow = RowOf<'limit_breaches'>;

export const breachIn = ({ fund, body }: BreachRow): Breach => ({
  fund,
  ...LIMIT_BODIES.limit_breaches.body.read(body).standing,
});

export const factsIn = ({ body }: BreachRow): BreachFacts => LIMIT_BODIES.limit_breaches.body.read(body).facts;

export const breachesOf = ({ db }: Db, fund: string) =>
  db.selectFrom('limit_breaches').selectAll().where('fund', '=', fund);

export const breachRow = async ({ db }: Db, id: string): Promise<BreachRow> =>
  found(
    await db.selectFrom('limit_breaches').selectAll().where('id', '=', id).executeTakeFirst(),
    `there is no breach ${quoted(id)}`,
  );

export async function requireUnwithdrawn(tx: FundTransaction, id: string): Promise<BreachRow> {
  const row = found(
    await breachesOf(tx, tx.fund).where('id', '=', id).executeTakeFirst(),
    `fund ${tx.fund} has no breach ${quoted(id)}`,
  );
  if (row.status === 'withdrawn') throw conflict('withdrawn', `a restatement has withdrawn breach ${id}`);
  return row;
}

const STEP_OF_KIND = {
  'limit.notice': 'notice',
  'limit.reply': 'reply',
  'limit.report': 'report',
  'limit.ruling': 'ruling',
} as const satisfies { [Step in BreachAction['step'] as `limit.${Step}`]: Step };
const ACTION_KINDS = Object.values(STEP_OF_KIND).map((step) => `limit.${step}` as const);

export async function actionsOn(
  { db, among, fund }: FundTransaction,
  rules: Rules,
  ids: string[],
): Promise<Map<string, BreachAction[]>> {
  if (ids.length === 0) return new Map();
  const { timeZone } = routineOf(rules.terms.latest);
  const query = db.selectFrom('audit').selectAll().where('fund', '=', fund);
  const rows = await query.where(among('subject', ids)).where('kind', 'in', ACTION_KINDS).orderBy('seq').execute();
  const actions = entriesIn(rows, ...ACTION_KINDS).map(({ subject, kind, at, detail }) => ({
    ...detail,
    subject,
    step: STEP_OF_KIND[kind],
    on: dateIn(timeZone, at),
  }));
  return groupBy(actions, ({ subject }) => subject);
}

export async function saveBreach(tx: FundTransaction, stored: BreachRow | undefined, body: BreachBody): Promise<void> {
  const { standing } = body;
  const { id, since, status } = standing;
  const change = {
    ended_on: standing.endedOn ?? (status === 'withdrawn' ? since : null),
    status,
    body: LIMIT_BODIES.limit_breaches.body.write(body),
  };
  if (stored && sameContent(LIMIT_BODIES.limit_breaches.body.read(stored.body), body)) return;
  await tx.db
    .insertInto('limit_breaches')
    .values({ id, fund: tx.fund, since, ...change })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(change))
    .execute();
  const detail = auditDetailOf(standing);
  if (!stored || !sameContent(detail, auditDetailOf(breachIn(stored)))) await record(tx, 'limit.breach', id, detail);
  tx.announce('fund');
}
