import iconv from 'iconv-lite';
import { INBOX_LIMITS } from '../../../contracts/inbox/inbox';
import { InputError } from '../../base/input-error';
import { withLimits } from '../reading/refusals';
import { entriesOf, unpackEntry } from './zip';

export interface ArchivedFile {
  /** Its folders, and the archives within the archive, then its name. */
  path: string[];
  bytes: Buffer;
}

const WORKBOOK_PART = /^(\[Content_Types\]\.xml|xl\/workbook\.\w+|mimetype)$/i;
const UNFINISHED = /\.(part|partial|filepart|tmp|temp|crdownload|download|uploading|swp)$|~$/i;
const OF_THE_SYSTEM = /^(\.(?!\.?$)|~\$|(__MACOSX|Thumbs\.db|desktop\.ini|@eaDir|#recycle|\$RECYCLE\.BIN)$)/i;

/** Whether a file or folder is a temporary one, or one that an operating system keeps for itself. */
export const isSkippedName = (name: string): boolean => OF_THE_SYSTEM.test(name) || UNFINISHED.test(name);

/** Chinese Windows writes names in GBK, and other systems in UTF-8, often without saying so. */
export function decodeName(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  // Some GBK pairs are also valid UTF-8, where they read as Greek, Hebrew or Arabic letters.
  return /[\ufffd\u0250-\u07ff]/.test(text.normalize()) ? iconv.decode(bytes, 'gb18030') : text;
}

const tooLarge = (excess: string) =>
  new InputError('file-too-large', `the archive ${excess}, which is the limit; split it`);

/** The entries of a zip archive, or undefined for any other file. A workbook is a zip too, but no archive. */
function archiveEntries(bytes: Buffer) {
  if (!['504b0304', '504b0506'].includes(bytes.toString('hex', 0, 4))) return undefined;
  // Folders and skipped files are entries too.
  const entries = withLimits({ parts: INBOX_LIMITS.files * 4 }, () => entriesOf(bytes));
  return entries.some(({ name }) => WORKBOOK_PART.test(name)) ? undefined : entries;
}

/** The files in a zip archive and in those inside it, or undefined if it is none. The limits hold for all together. */
export function openArchive(bytes: Buffer): ArchivedFile[] | undefined {
  const left = { files: Number(INBOX_LIMITS.files), bytes: Number(INBOX_LIMITS.bytes) };

  function open(archive: Buffer, within: string[], depth: number): ArchivedFile[] | undefined {
    const entries = archiveEntries(archive);
    if (entries && depth > INBOX_LIMITS.nesting) throw tooLarge(`is nested more than ${INBOX_LIMITS.nesting} deep`);
    return entries?.flatMap((entry) => {
      const names = (entry.isUtf8 ? entry.name : decodeName(entry.rawName)).split(/[\\/]/);
      if (!names.at(-1) || names.some(isSkippedName)) return [];
      left.bytes -= entry.size;
      if (--left.files < 0) throw tooLarge(`has more than ${INBOX_LIMITS.files.toLocaleString('en')} files`);
      if (left.bytes < 0) throw tooLarge(`unpacks to more than ${INBOX_LIMITS.bytes / 1024 / 1024} MB`);
      const file = { path: [...within, ...names], bytes: unpackEntry(archive, entry) };
      try {
        const inner = open(file.bytes, file.path, depth + 1);
        return inner?.length ? inner : file;
      } catch (error) {
        // A broken or encrypted archive inside is handed on whole, so that it does not hold up the other files.
        if (error instanceof InputError && error.code !== 'file-too-large') return file;
        throw error;
      }
    });
  }

  const files = open(bytes, [], 1);
  if (files?.length === 0) throw new InputError('file-empty', 'the archive holds no file');
  return files;
}
