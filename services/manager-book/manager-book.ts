import { defineBook } from '../../shared/book/book-entry';

/** The manager's book. The server and the command line reach it only through this entry. */
export const managerBook = defineBook('manager');
