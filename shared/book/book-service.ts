import type { Side } from '../../contracts/primitives';
import type { ServiceDefinition } from '../platform/service/service';
import { bookBackground, bookOf } from './book-background';
import type { BookTasks } from './intake/tasks';
import { addDayRoutes } from './routes/day-routes';
import { addEventRoutes } from './routes/event-routes';
import { followBuiltInCalendar } from './settings/built-in-calendars';
import { BOOK_MIGRATIONS } from './storage/tables';

/** The engine of both books. They share this code, as the agreements demand one method, and no data. */
export const defineBook = (side: Side): ServiceDefinition => ({
  service: `${side}-book`,
  migrations: BOOK_MIGRATIONS,
  async create(store, env) {
    const book = bookOf(side, store, env);
    await book.store.transaction((tx) => followBuiltInCalendar(tx, env.now()));
    const background = bookBackground(book);
    return {
      ...background,
      addRoutes(app, tasks = background.tasks) {
        addEventRoutes(app, book, tasks as BookTasks);
        addDayRoutes(app, book);
      },
    };
  },
});
