import { basename } from 'node:path';
import pino from 'pino';
import type { Refusal } from '../../../contracts/events/events';
import type { Side } from '../../../contracts/primitives';
import { eventsTopic } from '../../../contracts/topics/messages';
import { parseEvent } from '../../../shared/accounting/events/parse-event';
import { KafkaBus } from '../../../shared/platform/bus/kafka/bus';
import { overKafka, topicName } from '../../../shared/platform/bus/over-kafka';
import { readSettings, VariableReader } from '../../server/environment';
import type { Destination } from './destination';

export function toTopic(path: string, side: Side): Destination {
  const { kafka, prefix } = readSettings({ ...process.env, TWINBOOK_ALERT_CHANNELS: undefined });
  if (!kafka) throw new VariableReader(process.env).fault('KAFKA_BROKERS', 'must be set, or else give --url');
  const bus = new KafkaBus(kafka, pino({ level: 'silent' }));
  const topic = eventsTopic(side);
  const name = topicName(prefix, topic);
  let ensured: Promise<void> | undefined;
  return {
    name,
    async take(lines) {
      ensured ??= bus.ensureTopics([name], 10_000);
      await ensured;
      const refusals: Refusal[] = [];
      // A bad line is sent too, so that the book knows that an event is missing and keeps the line for correction.
      const messages = lines.map(({ number, content }) => {
        const parsed = parseEvent(content);
        if (parsed.refusal) refusals.push({ ...parsed.refusal, line: number });
        const key = (parsed.refusal ?? parsed.event).fund ?? '';
        return { topic, key, body: Buffer.from(content), origin: `${basename(path)}, line ${number}` };
      });
      await overKafka(bus, prefix)(messages);
      return { accepted: lines.length - refusals.length, duplicate: 0, refused: refusals.length, refusals };
    },
    close: () => bus.close(),
  };
}
