import type { InboxFile } from '../../../../../contracts/inbox/inbox';
import type { Db } from '../../context/reconciler';
import { standingDays } from '../../storage/book-days';
import { takeOnOf } from '../../uploads/take-on';
import { type FileRow, inboxFiles } from './files';

/** What a table that awaits a second person would be to its book, as the book stands. */
export async function effectOf(reader: Db, { fund, side, date, batch }: FileRow): Promise<InboxFile['effect']> {
  if (!date) return undefined;
  const { db } = reader;
  const takeOn = await takeOnOf(reader, fund, side);
  if (!takeOn || date < takeOn.date) {
    const others = inboxFiles(reader).where((eb) => eb.and({ fund, side, batch, status: 'to-approve' }));
    return (await others.where('date', '<', date).limit(1).executeTakeFirst()) ? 'day' : 'take-on';
  }
  const sent = db
    .selectFrom('upload_events')
    .select('date')
    .where((eb) => eb.and({ fund, book: side, date }));
  const closed = standingDays(reader, fund, side).select('date').where('date', '=', date);
  return (await sent.limit(1).executeTakeFirst()) || (await closed.executeTakeFirst()) ? 'replaces' : 'day';
}
