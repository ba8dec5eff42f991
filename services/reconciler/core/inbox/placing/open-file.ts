import type { ReadOptions } from '../../../../../contracts/files/read-options';
import type { InboxCause } from '../../../../../contracts/inbox/causes';
import type { Placing } from '../../../../../contracts/inbox/inbox';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import { type ArchivedFile, openArchive } from '../../../../../shared/formats/file/archive';
import { overLimit } from '../../../../../shared/formats/reading/refusals';
import type { Db } from '../../context/reconciler';
import { readStatementsOffThread } from '../../files/off-thread';
import { BODIES } from '../../storage/bodies';
import { savedMapping } from '../../uploads/mappings';
import { contentDigest, type Part, partsOf, subjectIn } from '../rules/parts';
import { byHandOf, type FileRow, type InboxTx, keepReading, keptReading, originalOf } from '../storage/files';
import { printable, receiveFile } from '../storage/receive';
import type { Candidate } from './candidate';

export type Opened = { row: FileRow } & (
  | Candidate
  | { cause: InboxCause }
  | { files: ArchivedFile[] }
  | { parts: Part[] }
);

async function readOptionsOf(db: Db, placing: Placing = {}): Promise<ReadOptions> {
  const { dateOrder, decimalMark, delimiter, encoding, sheet, account, currency, date, kind, mapping } = placing;
  const options = { dateOrder, decimalMark, delimiter, encoding, sheet, account, currency, date, kind };
  return mapping ? { ...options, mapping: await savedMapping(db, mapping) } : options;
}

function candidateOf(row: FileRow, reading: Part['reading']): Candidate {
  const subject = subjectIn(reading);
  return { row, reading, subject, content: subject.kind === 'valuation' ? contentDigest(reading) : '' };
}

/** Reads a file, outside any transaction. It changes nothing. */
export async function openFile(db: Db, row: FileRow): Promise<Opened> {
  if (row.hold) return { row, cause: BODIES.inbox_files.cause.read(row.hold) };
  const kept = row.subject || row.part ? await keptReading(db, row.id) : undefined;
  if (kept) return candidateOf(row, kept);
  try {
    const bytes = await originalOf(db, row);
    if (!bytes) throw overLimit('bytes');
    const files = openArchive(bytes);
    if (files) return { row, files };
    const parts = partsOf(await readStatementsOffThread(bytes, await readOptionsOf(db, byHandOf(row)?.placing)));
    if (parts.length > 1 && !row.part) return { row, parts };
    const part = parts.find(({ label }) => !label || printable(label) === row.part);
    if (!part) throw new InputError('file-unknown', `read in this way, the file has no part ${quoted(row.part)}`);
    return candidateOf(row, part.reading);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { row, cause: { code: 'unreadable', problem: error.code, detail: error.message } };
  }
}

/** What was said by hand of a whole file holds for its parts, but a fund only if they are all of one. */
function handedDown(row: FileRow, ofOneFund: boolean): string | null {
  const byHand = byHandOf(row);
  if (!byHand) return null;
  const { fund, use: _use, ...placing } = byHand.placing;
  return BODIES.inbox_files.by_hand.write({ ...byHand, placing: ofOneFund ? { ...placing, fund } : placing });
}

/** Lists each file of an archive as a file of its own. */
export async function listArchived(tx: InboxTx, row: FileRow, files: readonly ArchivedFile[]): Promise<void> {
  const by_hand = handedDown(row, files.length === 1);
  for (const { path, bytes } of files) {
    const origin = `${row.origin} › ${[row.name, ...path.slice(0, -1)].join('/')}`;
    const file = { side: row.side, name: path.at(-1) ?? '', origin, bytes, from: row.received_by, batch: row.batch };
    await receiveFile(tx, file, row.received_at, { parent: row.id, approval: row.approval, by_hand });
  }
}

/** Lists each table or account of a file as a file of its own. They share the original. */
export async function listParts(tx: InboxTx, row: FileRow, parts: readonly Part[]): Promise<void> {
  const { batch, side, name, origin, digest, bytes, received_by, received_at, approval } = row;
  const shared = { batch, side, name, origin, digest, bytes, received_by, received_at, approval };
  const subjects = new Set(parts.map(({ reading }) => JSON.stringify({ ...subjectIn(reading), date: undefined })));
  const by_hand = handedDown(row, subjects.size === 1);
  for (const { label, reading } of parts) {
    const part = { ...shared, by_hand, parent: row.id, part: printable(label), status: 'received', due_at: 0 } as const;
    const { id } = await tx.db.insertInto('inbox_files').values(part).returning('id').executeTakeFirstOrThrow();
    await keepReading(tx, id, reading);
  }
}
