import { groupBy } from '../../base/collections';
import type { CommonTables } from '../store/common-tables';
import type { Reader, Tx } from '../store/store';
import type { OffsetRow } from './offsets';

/** Messages that left a topic unread, and that only the systems upstream can send again. */
export interface Loss {
  topic: string;
  /** What is lost, and what to do. */
  text: string;
}

/**
 * Whether a topic's lost messages can be recovered. Only Twinbook's services write to these, and can send them all
 * again.
 */
export const canBeResent = (topic: string): boolean => /\.(settings|days)$/.test(topic);
const isEvents = (topic: string) => topic.endsWith('.events');

const EVENTS_LOST = 'Events were lost before the book read them, so it closes no day and no NAV is published';
const INSTRUCTIONS_LOST = 'Instructions or withdrawals were lost before they were read';

/**
 * Whether a book's reason for waiting is a loss of events. The days that it closed earlier may then lack events too.
 */
export const isEventLoss = (reason: string): boolean => reason.startsWith(EVENTS_LOST);

export const hasLoss = (row: OffsetRow): boolean => row.lost_from !== null;

export const placesLost = (rows: readonly OffsetRow[]): string =>
  rows.map((row) => `partition ${row.part}, offsets ${row.lost_from} to ${(row.lost_until ?? 0) - 1}`).join('; ');

export const lossRows = ({ db }: Reader<CommonTables>) =>
  db.selectFrom('offsets').selectAll().where('lost_from', 'is not', null).orderBy('topic').orderBy('part');

export async function lossesIn(reader: Reader<CommonTables>): Promise<Loss[]> {
  const rows = (await lossRows(reader).execute()).filter(({ topic }) => !canBeResent(topic));
  return [...groupBy(rows, ({ topic }) => topic)].map(([topic, ofTopic]) => {
    const what = `${isEvents(topic) ? EVENTS_LOST : INSTRUCTIONS_LOST}: ${topic} ${placesLost(ofTopic)}.`;
    return { topic, text: `${what} Have them sent again, then run: twinbook accept-loss ${topic}` };
  });
}

/**
 * The loss of events that stops a book from closing days, if any. It stops all funds, since anyone's events may be
 * lost.
 */
export const eventLoss = async (reader: Reader<CommonTables>): Promise<string | undefined> =>
  (await lossesIn(reader)).find(({ topic }) => isEvents(topic))?.text;

export async function clearLoss({ db }: Tx<CommonTables>, topic: string): Promise<void> {
  const none = { lost_from: null, lost_until: null, loss_accepted_at: null };
  await db.updateTable('offsets').set(none).where('topic', '=', topic).execute();
}
