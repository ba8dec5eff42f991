import type { Side } from '../../../../contracts/primitives';
import { BookMessage, daysTopic, type FundMessage, type MarketMessage } from '../../../../contracts/topics/messages';
import type { Message } from '../../../../shared/platform/bus/endpoint';
import { asMessage } from '../../../../shared/platform/bus/refused';
import { ALL_FUNDS, lockFunds } from '../../../../shared/platform/store/fund-locks';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Tx } from '../../../../shared/platform/store/store';
import { type FundTransaction, fundTransaction, type Reconciler } from '../context/reconciler';
import { takeAnswer } from '../corrections/booking';
import { keepCount } from '../corrections/event-counts';
import type { ReconcilerTables } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { booksOf, markDue } from '../storage/funds';
import { adoptHistory } from './adopt';
import { noteEventsHeld } from './rebuilt-books';

/** Stores what a book says. Days are filed by digest and the rest by stamp, so order and repeats do not matter. */
export async function receiveFromBook(tx: Tx<ReconcilerTables>, reconciler: Reconciler, side: Side, raw: Message[]) {
  const decoded = await reconciler.refused.decode(commonTables(tx), daysTopic(side), raw, (value) =>
    asMessage(BookMessage, value),
  );
  const markets = decoded.filter((message) => message.type === 'book.market');
  if (markets.length > 0) await takeMarkets(tx, reconciler, markets);
  const messages = decoded.filter((message) => message.type !== 'book.market');
  await lockFunds(
    tx,
    messages.map(({ fund }) => fund),
  );
  for (const message of messages) await apply(fundTransaction(tx, reconciler, message.fund), side, message);
  // In the same transaction, so that no report reads as current once a book is known to have changed under it.
  for (const fund of new Set(messages.map((message) => message.fund))) {
    const fundTx = fundTransaction(tx, reconciler, fund);
    await adoptHistory(fundTx, (await booksOf(fundTx, fund))[side]);
  }
}

/** Any fund's day may have come first, and be waiting for one of these. */
async function takeMarkets(tx: Tx<ReconcilerTables>, reconciler: Reconciler, markets: MarketMessage[]): Promise<void> {
  await tx.lock([ALL_FUNDS]);
  for (const { digest, events } of markets) {
    await tx.db
      .insertInto('markets')
      .values({ digest, body: Buffer.from(events, 'base64') })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  for (const book of await tx.db.selectFrom('books').selectAll().whereRef('digest', '<>', 'adopted').execute()) {
    const fundTx = fundTransaction(tx, reconciler, book.fund);
    await adoptHistory(fundTx, book);
    await markDue(fundTx);
  }
}

async function apply(fundTx: FundTransaction, side: Side, message: FundMessage): Promise<void> {
  const { db, fund } = fundTx;
  const { stamp } = message;
  await markDue(fundTx);
  if (message.type === 'book.correction') return takeAnswer(fundTx, side, message);
  const book = (await booksOf(fundTx, fund))[side];
  if (message.type === 'book.day') {
    const { digest, date, version, previousDigest: previous_digest, market = null } = message;
    const bodies = { state: Buffer.from(message.state, 'base64'), activity: Buffer.from(message.activity, 'base64') };
    await db
      .insertInto('book_days')
      .values({ fund, side, digest, previous_digest, market, date, version, stands: 0, ...bodies })
      .onConflict((conflict) =>
        conflict.columns(['fund', 'side', 'digest']).doUpdateSet({ version }).where('book_days.version', '<', version),
      )
      .execute();
  }
  if (message.type === 'book.refusals') {
    if (stamp > book.refusals_stamp) Object.assign(book, { refusals: message.open, refusals_stamp: stamp });
  } else if (message.type === 'book.ahead') {
    const ahead = message.events.count > 0 ? BODIES.books.ahead.write(message.events) : null;
    if (stamp > book.ahead_stamp) Object.assign(book, { ahead, ahead_stamp: stamp });
  } else if (stamp > book.stamp) {
    if (message.events !== undefined) await noteEventsHeld(fundTx, side, message.events);
    const waiting = message.type === 'book.status' ? BODIES.books.waiting.write(message.waiting) : null;
    Object.assign(book, { stamp, digest: message.digest, waiting });
    if (message.type === 'book.status') await keepCount(fundTx, side, message.events ?? 0);
  }
  await db
    .insertInto('books')
    .values(book)
    .onConflict((conflict) => conflict.columns(['fund', 'side']).doUpdateSet(book))
    .execute();
}
