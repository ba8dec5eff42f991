import type { InstructionStatusMessage, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { found } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import { instant } from '../../../../../shared/base/zone';
import { enqueue } from '../../../../../shared/platform/bus/outbox';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { isExpected } from '../rules/instruction';
import type { InstructionEvent } from './audit-kinds';
import { AWAITED, INSTRUCTION_BODIES } from './tables';

export const subjectOfInstruction = (id: string): string => `instruction/${id}`;

export const instructionsOf = ({ db }: Db, fund: string) =>
  db.selectFrom('instructions').select('body').where('fund', '=', fund).orderBy('id');

/** The instructions that may have this text as a field's value. It is only a rough filter, so callers must compare. */
export const mentioning = (db: Db, fund: string, text: string) =>
  instructionsOf(db, fund).where('body', 'like', `%${JSON.stringify(text).replace(/[\\%]/g, '_')}%`);

export const readInstructions = async (query: ReturnType<typeof instructionsOf>): Promise<TrackedInstruction[]> =>
  (await query.execute()).map(({ body }) => INSTRUCTION_BODIES.instructions.body.read(body));

export const findInstruction = async (db: Db, fund: string, id: string): Promise<TrackedInstruction | undefined> =>
  (await readInstructions(instructionsOf(db, fund).where('ref', '=', id)))[0];

export const requireInstruction = async (db: Db, fund: string, id: string) =>
  found(await findInstruction(db, fund, id), `fund ${quoted(fund)} has no instruction ${quoted(id)}`);

/**
 * The instructions that were still unpaid in the custodian's book at the start of `date`. By default, those that are
 * unpaid now.
 */
export const awaitedOn = (db: Db, fund: string, date = AWAITED) =>
  readInstructions(instructionsOf(db, fund).where('paid_on', '>=', date));

export const columnsOf = (item: TrackedInstruction) => ({
  fund: item.fund,
  ref: item.id,
  status: item.status,
  pay_date: item.instruction.payDate ?? '',
  paid_on: item.paid?.date ?? (isExpected(item) ? AWAITED : ''),
  changed_at: Date.parse(item.changedAt),
  body: INSTRUCTION_BODIES.instructions.body.write(item),
});

/**
 * The only way to store or change an instruction. It also writes an audit record and a status message to the sender.
 */
export async function saveInstruction(
  tx: FundTransaction,
  next: TrackedInstruction,
  happened: InstructionEvent = next.status,
): Promise<TrackedInstruction> {
  const item = { ...next, revision: next.revision + 1, changedAt: instant(tx.nowMs) };
  const columns = columnsOf(item);
  await tx.db
    .insertInto('instructions')
    .values(columns)
    .onConflict((conflict) => conflict.columns(['fund', 'ref']).doUpdateSet(columns))
    .execute();
  await record(tx, `instruction.${happened}`, subjectOfInstruction(item.id), item);
  const { fund, id, revision, status, findings, changedAt, paid } = item;
  const value: InstructionStatusMessage = {
    type: 'instruction.changed',
    ...{ fund, id, revision, status, findings, changedAt, paid },
  };
  await enqueue(commonTables(tx), [{ topic: 'instruction-status', key: fund, value }], tx.nowMs);
  tx.announce('fund');
  return item;
}
