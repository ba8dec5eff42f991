import type { InboxCause } from './causes';

/** Whether the file's sender leaves open whose it is. Its `side` then means nothing until it is placed by hand. */
export const isOfUnknownSide = (cause?: InboxCause): boolean =>
  cause?.code.startsWith('sender-') === true || cause?.code === 'mail-unlisted';
