import type { DossierDay, DossierPart } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { seesNotices, subjectOfNotice } from './rules/notice-access';
import { instructionsOf, readInstructions, subjectOfInstruction } from './storage/instructions';
import { noticesOf } from './storage/notices';
import { readReceipts, receiptsOf, subjectOfReceipt } from './storage/receipts';

/**
 * The instructions that are due or paid on a day, or named in its breaks, with their notices and the day's receipts.
 */
export async function paymentsDossier(reader: Db, day: DossierDay): Promise<DossierPart> {
  const { fund, date, reports } = day;
  const named = reports.flatMap(({ breaks }) => breaks.flatMap((item) => (item.payment ? item.managerRefs : [])));
  const instructions = await readInstructions(
    instructionsOf(reader, fund).where((eb) =>
      eb.or([eb('pay_date', '=', date), eb('paid_on', '=', date), reader.among('ref', named)]),
    ),
  );
  const notices = (await noticesOf(reader, fund)).filter(({ id }) => instructions.some(({ notice }) => notice === id));
  const receipts = await readReceipts(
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
