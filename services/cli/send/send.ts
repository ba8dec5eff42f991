import type { Receipt } from '../../../contracts/events/events';
import { LIMITS, type Side } from '../../../contracts/primitives';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { type Line, readLines } from '../../../shared/base/lines';
import { EXIT } from '../io/exit';
import { streamFile } from '../io/files';
import { Progress } from '../io/progress';
import type { Destination } from './destination';

const BATCH_LINES = 10_000;
const BATCH_LENGTH = 4 * 1024 * 1024;
const REFUSALS_SHOWN = 100;

export interface SendOptions {
  book: Side;
  url?: string;
  json?: boolean;
}

export async function send(path: string, { book, url, json }: SendOptions): Promise<number> {
  const destination =
    url === undefined
      ? (await import('./to-topic.js')).toTopic(path, book)
      : (await import('./to-route.js')).toRoute(url, book);
  const { accepted, duplicate, refused, refusals } = await sendAll(path, destination).finally(destination.close);

  // A topic only holds events. Which of them are new is not known until the book has read them.
  const sent = accepted + duplicate + refused;
  const counts = url === undefined ? { sent, refused } : { sent, accepted, duplicate, refused };
  const summary = Object.entries(counts).map(([what, count]) => `${count} ${what}`);
  console.log(
    json ? JSON.stringify({ to: destination.name, ...counts, refusals }) : `${destination.name}: ${summary.join(', ')}`,
  );
  for (const { line, reason } of refusals) console.error(`${path}, line ${line}: refused: ${reason}`);
  if (refused > refusals.length) console.error(`GET /v1/books/${book}/refused lists all ${refused}.`);
  return refused > 0 ? EXIT.unusable : EXIT.agreed;
}

async function sendAll(path: string, destination: Destination): Promise<Receipt> {
  const total: Receipt = { accepted: 0, duplicate: 0, refused: 0, refusals: [] };
  const progress = new Progress();
  try {
    for await (const batch of batchesOf(path)) {
      const receipt = await destination.take(batch).catch((error) => {
        const remedy = 'Send the whole file again: repeats do no harm';
        const place = `${path}: stopped at line ${batch[0]?.number}`;
        throw new InputError('send-failed', `${place}, sending to ${destination.name}: ${messageOf(error)}. ${remedy}`);
      });
      for (const count of ['accepted', 'duplicate', 'refused'] as const) total[count] += receipt[count];
      total.refusals.push(...receipt.refusals.slice(0, REFUSALS_SHOWN - total.refusals.length));
      progress.show(`Sent ${path} up to line ${batch.at(-1)?.number}`);
    }
  } finally {
    progress.clear();
  }
  return total;
}

async function* batchesOf(path: string): AsyncGenerator<Line[]> {
  let batch: Line[] = [];
  let length = 0;
  for await (const lines of readLines(streamFile(path), LIMITS.eventBytes)) {
    for (const line of lines) {
      batch.push(line);
      length += line.content.length;
      if (batch.length < BATCH_LINES && length < BATCH_LENGTH) continue;
      yield batch;
      [batch, length] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}
