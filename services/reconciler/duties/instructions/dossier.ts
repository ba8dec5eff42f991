import type { CashReceipt } from '../../../../contracts/duties/cash-forecast';
import type { DossierDay, DossierPart } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { seesNotices, subjectOfNotice } from './rules/notice-access';
import { bodiesOf, instructionsOf, subjectOfInstruction } from './storage/instructions';
import { noticesOf } from './storage/notices';
import { receiptsOf, subjectOfReceipt } from './storage/receipts';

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
