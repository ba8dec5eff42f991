/** SQLite's and PostgreSQL's codes. SQLite does not tell a quota from any other write that the system refuses. */
const NO_ROOM = new Map([
  ['SQLITE_FULL', 'the disk is full'],
  ['53100', 'the disk is full'],
  ['SQLITE_IOERR_WRITE', 'the disk refused a write, as it does at a quota or a limit on file size'],
]);

/** The cause in words, if this is the error of a write that found no room. */
export const noRoom = (error: unknown): string | undefined => NO_ROOM.get((error as { code?: string })?.code ?? '');
