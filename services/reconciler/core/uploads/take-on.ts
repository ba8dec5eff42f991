import type { Side } from '../../../../contracts/primitives';
import type { Db } from '../context/reconciler';
import { closedDay, takeOnDate } from '../storage/book-days';

export interface TakeOn {
  date: string;
  /** The upload that it was made from, if any. */
  upload?: number;
}

/** A book's take-on, counting one that an upload has sent and the book has not answered yet. */
export async function takeOnOf(reader: Db, fund: string, book: Side): Promise<TakeOn | undefined> {
  const sent = await reader.db
    .selectFrom('upload_events')
    .select(['upload', 'date'])
    .where((eb) => eb.and({ fund, book, scope: 'fund.opened' }))
    .orderBy('upload', 'desc')
    .executeTakeFirst();
  const date = await takeOnDate(reader, fund, book);
  if (!date || !sent) return date ? { date } : sent;
  return date === sent.date || (await isOpenedByUpload(reader, fund, book)) ? sent : { date };
}

/** False if the book stands on a take-on that its feed has sent, which may have replaced an upload's. */
export async function isOpenedByUpload(reader: Db, fund: string, book: Side): Promise<boolean> {
  const date = await takeOnDate(reader, fund, book);
  const opening = date && (await closedDay(reader, fund, book, date))?.closingEntries[0]?.event;
  return !opening || /^upload-\d+\.\d+-\d+$/.test(opening);
}
