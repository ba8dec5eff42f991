import { daysTopic, eventsTopic } from '../../../contracts/topics/messages';
import type { ResendRequest } from '../../../contracts/topics/resend-request';
import type { Recovery } from '../../platform/bus/resending';
import { serviceTables } from '../../platform/store/retype';
import type { BookTx } from '../storage/book';
import { type BookTables, MARKET } from '../storage/tables';
import type { HeldDigests } from '../stored/held-digests';
import { resendAll } from './resend';
import type { Sender } from './to-reconciler';

/** A book can ask the reconciler for its settings and corrections again, and can send it every day again. */
export const bookRecovery = (book: Sender): Recovery => ({
  asksOn: new Map([
    ['settings', daysTopic(book.side)],
    [eventsTopic(book.side), daysTopic(book.side)],
  ]),
  async resend(tx, topic, heads) {
    if (topic !== daysTopic(book.side)) return;
    await resendAll(serviceTables(tx), book, await heldUnder(serviceTables(tx), heads));
  },
  // Wake every fund. Its next step checks whether a loss stops it, and reports that to the reconciler.
  async onLoss(tx) {
    const funds = serviceTables<BookTables>(tx).db.updateTable('funds');
    await funds.set({ due_at: book.now() }).where('fund', '<>', MARKET).execute();
  },
});

/** The digests of each fund's days up to its head, and those of the markets that they name. */
async function heldUnder({ db }: BookTx, heads: ResendRequest['held']): Promise<HeldDigests> {
  const markets = new Set<string>();
  const held = new Map<string, Set<string>>();
  for (const { fund, digest } of heads) {
    const ofFund = db.selectFrom('days').select(['digest', 'previous_digest', 'market']).where('fund', '=', fund);
    const days = new Map((await ofFund.execute()).map((day) => [day.digest, day]));
    const chain = new Set<string>();
    for (let day = days.get(digest); day; day = days.get(day.previous_digest)) {
      chain.add(day.digest);
      if (day.market) markets.add(day.market);
    }
    held.set(fund, chain);
  }
  return { markets: async () => markets, days: async (fund) => held.get(fund) ?? new Set() };
}
