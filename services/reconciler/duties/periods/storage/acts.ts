import type { PeriodAct, PeriodStatements } from '../../../../../contracts/duties/periods';
import { groupBy, must } from '../../../../../shared/base/collections';
import { sha256 } from '../../../../../shared/base/digest';
import { instant } from '../../../../../shared/base/zone';
import { jsonColumn } from '../../../../../shared/platform/store/stored-body';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { entriesOf, record } from '../../../core/storage/audit';
import type { Act } from '../rules/sign-off';

// Who signed what is kept only on the audit chain, so no table can disagree with it.
export const STATEMENTS_SUBJECT = 'statements';

type ActDetail = Omit<Act, 'kind' | 'by' | 'at'> & { period: string };

declare module '../../../core/storage/audit' {
  interface AuditDetails {
    'statements.submitted': ActDetail;
    'statements.signed': ActDetail;
    'statements.dissented': ActDetail;
    'statements.prevailed': ActDetail;
  }
}

const ACT_KINDS = {
  'statements.submitted': 'submitted',
  'statements.signed': 'signed',
  'statements.dissented': 'dissented',
  'statements.prevailed': 'prevailed',
} as const;

export const AUDIT_KINDS = Object.values(ACT_KINDS).map((kind) => `statements.${kind}` as const);

/** The statements that an act was made on, as the body of an attachment. */
const statementsBody = jsonColumn<PeriodStatements>();

/** A fund's acts by period, oldest first. */
export async function actsOf(db: Db, fund: string): Promise<Map<string, Act[]>> {
  const entries = await entriesOf(db, { fund, subject: STATEMENTS_SUBJECT }, ...AUDIT_KINDS);
  const acts = entries.map(({ kind, actor, at, detail }) => ({
    kind: ACT_KINDS[kind],
    by: actor,
    at: instant(at),
    ...detail,
  }));
  return groupBy(acts, ({ period }) => period);
}

/** Records an act, and stores both books' statements as an attachment, whose hash is in the record. */
export async function recordAct(
  tx: FundTransaction,
  kind: PeriodAct['kind'],
  statements: PeriodStatements,
  note?: string,
) {
  const { period, agreement, manager, custodian } = statements;
  const body = Buffer.from(statementsBody.write(statements));
  const figures = sha256(body);
  await tx.db
    .insertInto('attachments')
    .values({ digest: figures, body })
    .onConflict((conflict) => conflict.column('digest').doNothing())
    .execute();
  const digests = { manager: must(manager, "the manager's statements").digest, custodian: custodian?.digest, figures };
  await record(tx, `statements.${kind}`, STATEMENTS_SUBJECT, { period, note, agreement, ...digests });
}

export async function keptFigures({ db }: Db, { figures }: Act): Promise<Buffer | undefined> {
  return (await db.selectFrom('attachments').select('body').where('digest', '=', figures).executeTakeFirst())?.body;
}

export const statementsAsOf = async (db: Db, act: Act): Promise<PeriodStatements> =>
  statementsBody.read(must(await keptFigures(db, act), 'the figures that were kept').toString());
