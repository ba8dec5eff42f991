import { sha256 } from '../../base/digest';
import type { CommonTables } from '../store/common-tables';
import type { Tx } from '../store/store';
import type { OutgoingMessage } from './kafka/producer';
import type { IncomingMessage } from './kafka/subscription';

/** Well under a broker's default limit of 1 MB. A longer message travels in fragments. */
const FRAGMENT_BYTES = 512 * 1024;
const FRAGMENT_HEADER = 'twinbook-fragment';
const FRAGMENT_KEPT_MS = 30 * 86_400_000;

export function fragmentsOf(whole: OutgoingMessage, body: Buffer): OutgoingMessage[] {
  if (body.length <= FRAGMENT_BYTES) return [whole];
  const count = Math.ceil(body.length / FRAGMENT_BYTES);
  const digest = sha256(body);
  return Array.from({ length: count }, (_, index) => ({
    ...whole,
    value: body.subarray(index * FRAGMENT_BYTES, (index + 1) * FRAGMENT_BYTES),
    headers: { ...whole.headers, [FRAGMENT_HEADER]: `${digest} ${index} ${count}` },
  }));
}

/**
 * Reassembles a batch's fragments into whole messages, each at the place of its last fragment. Fragments are stored
 * only if the batch ends before their message does.
 */
export async function assemble(tx: Tx<CommonTables>, topic: string, batch: IncomingMessage[], nowMs: number) {
  const whole: IncomingMessage[] = [];
  const inHand = new Map<string, Map<number, Buffer>>();
  for (const incoming of batch) {
    const header = incoming.headers.get(FRAGMENT_HEADER);
    const [, message, position, count] = (header && /^([0-9a-f]{64}) (\d{1,5}) (\d{1,5})$/.exec(`${header}`)) ?? [];
    if (!message || !incoming.value) {
      whole.push(incoming);
      continue;
    }
    const parts = (inHand.get(message) ?? new Map<number, Buffer>()).set(Number(position), incoming.value);
    inHand.set(message, parts);
    const value = await joined(tx, topic, message, parts, Number(count));
    if (!value) continue;
    whole.push({ ...incoming, value });
    inHand.delete(message);
    // Old fragments are deleted too: if only some of a message's fragments come again, nothing else would remove them.
    await tx.db
      .deleteFrom('fragments')
      .where('topic', '=', topic)
      .where((eb) => eb('message', '=', message).or('received_at', '<', nowMs - FRAGMENT_KEPT_MS))
      .execute();
  }
  for (const [message, parts] of inHand) {
    await tx.db
      .insertInto('fragments')
      .values([...parts].map(([position, body]) => ({ topic, message, position, body, received_at: nowMs })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  return whole;
}

/** The message, if the fragments in hand and those that are stored make all of it. */
async function joined(
  { db }: Tx<CommonTables>,
  topic: string,
  message: string,
  inHand: ReadonlyMap<number, Buffer>,
  count: number,
): Promise<Buffer | undefined> {
  const parts = new Map(inHand);
  if (parts.size < count) {
    const stored = db.selectFrom('fragments').where('topic', '=', topic).where('message', '=', message);
    const others = (await stored.select('position').execute()).filter(({ position }) => !parts.has(position));
    if (parts.size + others.length < count) return undefined;
    for (const { position, body } of await stored.select(['position', 'body']).execute()) parts.set(position, body);
  }
  return Buffer.concat([...parts].sort(([a], [b]) => a - b).map(([, body]) => body));
}
