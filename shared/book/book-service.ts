import type { Service } from '../platform/service/service';
import { bookBackground } from './book-background';
import type { BookTasks } from './intake/tasks';
import { addDayRoutes } from './routes/day-routes';
import { addEventRoutes } from './routes/event-routes';
import { followBuiltInCalendar } from './settings/built-in-calendars';
import type { Book } from './storage/book';

export async function createBook(book: Book): Promise<Service<BookTasks>> {
  await book.store.transaction((tx) => followBuiltInCalendar(tx, book.now()));
  const background = bookBackground(book);
  return {
    ...background,
    addRoutes(app, tasks = background.tasks) {
      addEventRoutes(app, book, tasks);
      addDayRoutes(app, book);
    },
  };
}
