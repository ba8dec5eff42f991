import { defineBook } from '../../shared/book/book-entry';

/** The custodian's book. The server and the command line reach it only through this entry. */
export const custodianBook = defineBook('custodian');
