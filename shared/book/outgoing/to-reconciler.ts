import { daysTopic, type FundMessage, type MarketMessage } from '../../../contracts/topics/messages';
import { must } from '../../base/collections';
import { enqueue } from '../../platform/bus/outbox';
import { nextStamp } from '../../platform/settings/settings';
import { commonTables } from '../../platform/store/retype';
import type { Book, BookTx } from '../storage/book';
import { fundRow } from '../storage/funds';
import { type BookTables, MARKET } from '../storage/tables';

export type Sender = Pick<Book, 'side' | 'now'>;
type Unstamped<M> = M extends unknown ? Omit<M, 'stamp'> : never;

export async function sendToReconciler(tx: BookTx, book: Sender, message: Unstamped<FundMessage>): Promise<void> {
  const { fund } = message;
  const stamp = nextStamp((await fundRow(tx, fund)).stamp, book.now());
  await tx.db.updateTable('funds').set({ stamp }).where('fund', '=', fund).execute();
  await enqueue(
    commonTables(tx),
    [{ topic: daysTopic(book.side), key: fund, value: { ...message, stamp } }],
    book.now(),
  );
}

export const sendDay = async (tx: BookTx, book: Sender, day: BookTables['days']): Promise<void> =>
  sendToReconciler(tx, book, {
    type: 'book.day',
    fund: day.fund,
    date: day.date,
    version: day.version,
    digest: day.digest,
    previousDigest: day.previous_digest,
    market: day.market ?? undefined,
    events: (await fundRow(tx, day.fund)).seq,
    state: day.state.toString('base64'),
    activity: day.activity.toString('base64'),
  });

export async function reportRefusals(tx: BookTx, book: Sender, fund: string): Promise<void> {
  const counted = await tx.db
    .selectFrom('refused')
    .select(({ fn }) => fn.countAll<number>().as('open'))
    .where('status', '=', 'open')
    .where('fund', '=', fund)
    .executeTakeFirst();
  await sendToReconciler(tx, book, { type: 'book.refusals', fund, open: must(counted, 'a count').open });
}

export function sendMarket(tx: BookTx, book: Sender, { digest, body }: BookTables['markets']): Promise<void> {
  const value: MarketMessage = { type: 'book.market', digest, events: body.toString('base64') };
  return enqueue(commonTables(tx), [{ topic: daysTopic(book.side), key: MARKET, value }], book.now());
}
