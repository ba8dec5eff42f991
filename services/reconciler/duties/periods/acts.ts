import type { PeriodAct, PeriodStatements } from '../../../../contracts/duties/periods';
import { groupBy, must } from '../../../../shared/base/collections';
import { sha256 } from '../../../../shared/base/digest';
import { instant } from '../../../../shared/base/zone';
import type { Db, FundTransaction } from '../../core/context/reconciler';
import { recordsAbout, recordUntyped } from '../../core/storage/audit';
import type { Act } from './sign-off';

// The audit chain is the only record of who signed what, so there is no index that could say otherwise.
export const STATEMENTS_SUBJECT = 'statements';
const PREFIX = 'statements.';

/** A fund's acts by period, oldest first. */
export async function actsOf(db: Db, fund: string): Promise<Map<string, Act[]>> {
  const rows = await recordsAbout(db, fund, STATEMENTS_SUBJECT).where('kind', 'like', `${PREFIX}%`).execute();
  const acts = rows.map(({ kind, actor, at, detail }): Act & { period: string } => ({
    kind: kind.slice(PREFIX.length),
    by: actor,
    at: instant(at),
    ...JSON.parse(detail),
  }));
  return groupBy(acts, ({ period }) => period);
}

/** Records an act, and keeps both books' statements as they are now under the hash that the record names. */
export async function recordAct(
  tx: FundTransaction,
  kind: PeriodAct['kind'],
  statements: PeriodStatements,
  note?: string,
) {
  const { period, agreement, manager, custodian } = statements;
  const body = Buffer.from(JSON.stringify(statements));
  const figures = sha256(body);
  await tx.db
    .insertInto('attachments')
    .values({ digest: figures, body })
    .onConflict((conflict) => conflict.column('digest').doNothing())
    .execute();
  const digests = { manager: must(manager, "the manager's statements").digest, custodian: custodian?.digest, figures };
  await recordUntyped(tx, PREFIX + kind, STATEMENTS_SUBJECT, { period, note, agreement, ...digests });
}

export async function keptFigures({ db }: Db, { figures }: Act): Promise<Buffer | undefined> {
  return (await db.selectFrom('attachments').select('body').where('digest', '=', figures).executeTakeFirst())?.body;
}

export const statementsAsOf = async (db: Db, act: Act): Promise<PeriodStatements> =>
  JSON.parse(must(await keptFigures(db, act), 'the figures that were kept').toString());
