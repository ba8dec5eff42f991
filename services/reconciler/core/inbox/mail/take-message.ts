import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { isOfUnknownSide } from '../../../../../contracts/inbox/unknown-side';
import { sha256 } from '../../../../../shared/base/digest';
import { messageOf } from '../../../../../shared/base/input-error';
import type { InboxMailbox } from '../../context/inbox-settings';
import type { InboxTx } from '../storage/files';
import { type IncomingFile, markOf, printable, receiveFile, setMark } from '../storage/receive';
import { countUnlisted, FROM, roomForHeld } from './held';
import { contentsOf, type Heading, headingOf } from './message';
import { judgeSender } from './senders';

export interface FetchedMessage {
  size: number;
  /** When it arrived, in words. */
  at: string;
  headers: Buffer;
  /** The whole message, or why it was not fetched. */
  source: Buffer | InboxCause;
}

export interface OpenedMessage {
  at: string;
  /** The same for every copy of the message that would be treated alike. */
  key: string;
  files: IncomingFile[];
}

const SEEN = 'mail seen';
const NO_HEADING: Heading = { sender: '', subject: '', isForged: false, identity: '' };

/** What a message adds to the inbox. One whose files cannot be had is listed itself. It stores nothing. */
export async function openMessage({ senders }: InboxMailbox, message: FetchedMessage): Promise<OpenedMessage> {
  const { size, at, headers, source } = message;
  const heading = await headingOf(headers).catch(() => NO_HEADING);
  const [sender, subject] = [printable(heading.sender), printable(heading.subject)];
  const judged = (forwardedFrom: string[] = []) => ({
    ...judgeSender(senders, { ...heading, sender }, forwardedFrom),
    origin: [[sender, ...forwardedFrom].join(' ← '), subject, at].filter(Boolean).join(' · '),
    from: FROM,
  });
  const itself = (cause: InboxCause): IncomingFile => ({
    hold: cause,
    ...judged(),
    name: `${subject || 'mail'}.eml`,
    bytes: Buffer.isBuffer(source) ? source : size,
  });

  const files: IncomingFile[] = [];
  const digests: string[] = [];
  if (!Buffer.isBuffer(source)) files.push(itself(source));
  else
    try {
      const contents = await contentsOf(source);
      for (const { name, bytes, forwardedFrom } of contents.files) {
        files.push({ ...judged(forwardedFrom), name, bytes });
        digests.push(sha256(bytes));
      }
      if (contents.hasLink) files.push(itself({ code: 'mail-link' }));
    } catch (error) {
      files.push(itself({ code: 'mail-unreadable', detail: messageOf(error) }));
    }
  const key = sha256(JSON.stringify([heading.identity, heading.isForged, digests, files.length]));
  return { at, key, files };
}

/** Stores a message's files as one batch, unless a copy of the message was stored before. */
export async function takeMessage(tx: InboxTx, { at, key, files }: OpenedMessage, nowMs: number): Promise<void> {
  if (files.length === 0 || (await markOf(tx, SEEN, key))) return;
  const room = files.some(({ hold }) => isOfUnknownSide(hold)) ? await roomForHeld(tx, nowMs) : undefined;
  let batch: number | undefined;
  let unlisted: IncomingFile | undefined;
  for (const file of files) {
    let { bytes } = file;
    if (room && isOfUnknownSide(file.hold)) {
      if (room.files-- <= 0) {
        unlisted = file;
        continue;
      }
      if (typeof bytes !== 'number' && bytes.length > room.bytes) bytes = bytes.length;
      room.bytes -= typeof bytes === 'number' ? 0 : bytes.length;
    }
    const id = await receiveFile(tx, { ...file, bytes, batch }, nowMs);
    batch ??= id;
  }
  if (unlisted) await countUnlisted(tx, unlisted, at, nowMs);
  if (batch !== undefined) await setMark(tx, SEEN, key, at);
}
