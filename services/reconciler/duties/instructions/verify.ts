import { canonicalJson } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import { subjectOfNotice } from './rules/notice-access';
import { columnsOf, subjectOfInstruction } from './storage/instructions';
import { receiptColumns, subjectOfReceipt } from './storage/receipts';
import { INSTRUCTION_BODIES } from './storage/tables';

/** Throws `Altered` unless each instruction, notice and receipt agrees with the last audit record about it. */
export async function verifyInstructions({ db }: Db, fund: string): Promise<void> {
  const records = db
    .selectFrom('audit')
    .select(['subject', 'detail'])
    .where('fund', '=', fund)
    .where((eb) => eb.or(['instruction', 'notice', 'receipt'].map((kind) => eb('kind', 'like', `${kind}.%`))));
  const recorded = new Map((await records.orderBy('seq').execute()).map(({ subject, detail }) => [subject, detail]));
  const requireRecorded = (subject: string, row: object, rowFor: (body: string) => object) => {
    const body = recorded.get(subject);
    if (body === undefined || canonicalJson(rowFor(body)) !== canonicalJson(row))
      throw new Altered(`reconciler: ${subject} of ${fund} is not as the audit chain records it`);
    recorded.delete(subject);
  };

  // A record's detail and its row's body are the same text, so they are compared byte for byte.
  const { instructions, receipts } = INSTRUCTION_BODIES;
  for (const { id: _, ...row } of await db.selectFrom('instructions').selectAll().where('fund', '=', fund).execute())
    requireRecorded(subjectOfInstruction(row.ref), row, (body) => ({
      ...columnsOf(instructions.body.read(body)),
      body,
    }));
  for (const row of await db.selectFrom('notices').selectAll().where('fund', '=', fund).execute())
    requireRecorded(subjectOfNotice(row.id), row, (body) => ({ ...row, body }));
  for (const row of await db.selectFrom('receipts').selectAll().where('fund', '=', fund).execute())
    requireRecorded(subjectOfReceipt(row.id), row, (body) => ({
      fund,
      ...receiptColumns(receipts.body.read(body)),
      body,
    }));
  for (const subject of recorded.keys()) throw new Altered(`reconciler: ${subject} of ${fund} is missing`);
}
