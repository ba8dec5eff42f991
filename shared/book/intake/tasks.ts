import type { User } from '../../../contracts/api/access';
import type { Receipt } from '../../../contracts/events/events';
import { asBuffer } from '../../platform/threads/thread-rpc';
import type { Book } from '../storage/book';
import { EventBatch } from './event-batch';
import { takeEvents } from './intake';
export type BookTasks = {
  /** Takes the body of a request, one event a line. */
  intake(body: Uint8Array, user: User): Promise<Receipt>;
};

export const bookTasks = (book: Book): BookTasks => ({
  // The body is parsed only inside the transaction, so that requests which wait do not also hold their parsed events.
  intake: (body, user) =>
    book.store.transaction(async (tx) =>
      takeEvents(tx, book, await new EventBatch(user).addLines(asBuffer(body), `user ${user.name}`)),
    ),
});
