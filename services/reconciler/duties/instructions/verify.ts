import type { CashReceipt } from '../../../../contracts/duties/cash-forecast';
import { canonicalJson } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import type { DossierDay, DossierPart } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { noticesOf } from './actions/notices';
import { seesNotices, subjectOfNotice } from './rules/notice-access';
import { bodiesOf, columnsOf, instructionsOf, subjectOfInstruction } from './storage/instructions';
import { receiptColumns, receiptsOf, subjectOfReceipt } from './storage/receipts';

/** Holds each instruction, notice and receipt to the last audit record about it. The chain has been checked already. */
export async function verifyInstructions({ db }: Db, fund: string): Promise<void> {
  const records = db
    .selectFrom('audit')
    .select(['subject', 'detail'])
    .where('fund', '=', fund)
    .where((eb) => eb.or(['instruction', 'notice', 'receipt'].map((kind) => eb('kind', 'like', `${kind}.%`))));
  const told = new Map((await records.orderBy('seq').execute()).map(({ subject, detail }) => [subject, detail]));
  const requireTold = (subject: string, row: object, rowFor: (body: string) => object) => {
    const body = told.get(subject);
    if (body === undefined || canonicalJson(rowFor(body)) !== canonicalJson(row))
      throw new Altered(`reconciler: ${subject} of ${fund} is not as the audit chain records it`);
    told.delete(subject);
  };

  for (const { id: _, ...row } of await db.selectFrom('instructions').selectAll().where('fund', '=', fund).execute())
    requireTold(subjectOfInstruction(row.ref), row, (body) => ({ ...columnsOf(JSON.parse(body)), body }));
  for (const row of await db.selectFrom('notices').selectAll().where('fund', '=', fund).execute())
    requireTold(subjectOfNotice(row.id), row, (body) => ({ ...row, body }));
  for (const row of await db.selectFrom('receipts').selectAll().where('fund', '=', fund).execute())
    requireTold(subjectOfReceipt(row.id), row, (body) => ({ fund, ...receiptColumns(JSON.parse(body)), body }));
  for (const subject of told.keys()) throw new Altered(`reconciler: ${subject} of ${fund} is missing`);
}

/** For a dossier: the instructions to be paid or paid on a day, or named in its breaks, with what they were checked on. */
export async function paymentsDossier(reader: Db, day: DossierDay): Promise<DossierPart> {
  const { fund, date, reports } = day;
  const named = reports.flatMap(({ breaks }) => breaks.flatMap((item) => (item.payment ? item.managerRefs : [])));
  const instructions = await bodiesOf(
    instructionsOf(reader, fund).where((eb) =>
      eb.or([eb('pay_date', '=', date), eb('paid_on', '=', date), reader.among('ref', named)]),
    ),
  );
  const notices = (await noticesOf(reader, fund)).filter(({ id }) => instructions.some(({ notice }) => notice === id));
  const receipts = await bodiesOf<CashReceipt>(
    receiptsOf(reader, fund).where((eb) => eb.or([eb('date', '=', date), eb('held_on', '=', date)])),
  );
  const subjects = [
    ...instructions.map(({ id }) => subjectOfInstruction(id)),
    ...notices.map(({ id }) => subjectOfNotice(id)),
    ...receipts.map(({ id }) => subjectOfReceipt(id)),
  ];
  return {
    subjects,
    sections: { payments: { instructions, notices: seesNotices(day.reader) ? notices : [], receipts } },
  };
}
