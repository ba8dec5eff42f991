import type { Side } from '../../contracts/primitives';
import type { ServiceDefinition } from '../platform/service/service';
import { type BookTasks, bookCore, bookOf } from './book-core';
import { followBuiltInCalendar } from './built-in-calendars';
import { addDayRoutes } from './day-routes';
import { addEventRoutes } from './event-routes';
import { BOOK_MIGRATIONS } from './tables';

/** The engine of both books. They share this code, as the agreements demand one method, and no data. */
export const defineBook = (side: Side): ServiceDefinition => ({
  service: `${side}-book`,
  migrations: BOOK_MIGRATIONS,
  async create(store, env) {
    const book = bookOf(side, store, env);
    await book.store.transaction((tx) => followBuiltInCalendar(tx, env.now()));
    const core = bookCore(book);
    return {
      ...core,
      addRoutes(app, tasks = core.tasks) {
        addEventRoutes(app, book, tasks as BookTasks);
        addDayRoutes(app, book);
      },
    };
  },
});
