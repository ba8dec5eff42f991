import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { isOfUnknownSide } from '../../../../../contracts/inbox/unknown-side';
import { BODIES } from '../../storage/bodies';
import { AGAIN, changeFile, claimFile, holdOf, type InboxTx, inboxFiles, waitingFor } from '../storage/files';
import { type IncomingFile, receiveFile } from '../storage/receive';
import { type Senders, sidesOf } from './senders';

export const FROM = '(mail)';

/** How much may wait at once because of its sender. Anyone can write to a mailbox. */
export const HELD_LIMITS = { files: 500, bytes: 200 * 1024 * 1024 };
const DAY_MS = 86_400_000;

const heldFiles = (tx: InboxTx) => inboxFiles(tx).where('received_by', '=', FROM).where('hold', 'is not', null);

/** What is left of `HELD_LIMITS`. Repeats wait for nobody, so they count for a day. */
export async function roomForHeld(tx: InboxTx, nowMs: number): Promise<typeof HELD_LIMITS> {
  const open = await heldFiles(tx).where('status', 'in', ['received', 'waiting']).execute();
  const repeats = heldFiles(tx).where('status', '=', 'duplicate');
  const recent = await repeats.where('received_at', '>', nowMs - DAY_MS).execute();
  const rows = open.filter((row) => isOfUnknownSide(holdOf(row)));
  const bytes = rows.reduce((sum, row) => sum + (row.digest ? row.bytes : 0), 0);
  return { files: HELD_LIMITS.files - rows.length - recent.length, bytes: HELD_LIMITS.bytes - bytes };
}

/** Counts a message that has no room in the list, in one entry that stands for all such. */
export async function countUnlisted(tx: InboxTx, file: IncomingFile, at: string, nowMs: number): Promise<void> {
  const open = await heldFiles(tx).where('status', 'in', ['received', 'waiting']).where('digest', '=', '').execute();
  for (const row of open) {
    const before = holdOf(row);
    if (before?.code !== 'mail-unlisted') continue;
    const cause: InboxCause = { ...before, count: before.count + 1, through: at };
    return changeFile(tx, row.id, { ...waitingFor(cause), hold: BODIES.inbox_files.cause.write(cause) });
  }
  const hold: InboxCause = { code: 'mail-unlisted', count: 1, from: at, through: at };
  await receiveFile(tx, { ...file, name: '…', bytes: 0, hold }, nowMs);
}

/** Lets the files go on whose sender has been put on one side's list since they came. */
export async function releaseAllowed(tx: InboxTx, senders: Senders): Promise<void> {
  for (const row of await heldFiles(tx).where('status', '=', 'waiting').where('digest', '<>', '').execute()) {
    const hold = holdOf(row);
    if (hold?.code !== 'sender-unknown' || hold.forwarded) continue;
    const [side, other] = sidesOf(senders, hold.sender);
    if (side && !other) await claimFile(tx, row, { ...AGAIN, side, hold: null });
  }
}
