import type { Topic } from '../../../contracts/topics/messages';
import { fragmentsOf } from './fragments';
import type { KafkaBus } from './kafka/bus';
import type { OutgoingMessage } from './kafka/producer';
import type { Outgoing, Transport } from './outbox';

export const ORIGIN_HEADER = 'twinbook-origin';
/** Systems downstream read these, so their messages are always whole. */
const NEVER_SPLIT: Topic[] = ['breaks', 'navs', 'dead-letters', 'instruction-status'];

export const topicName = (prefix: string, topic: Topic): string => `${prefix}.${topic}`;

export const overKafka =
  (bus: KafkaBus, prefix: string): Transport =>
  (outgoing) =>
    bus.send(outgoing.flatMap((message) => forKafka(message, prefix)));

function forKafka({ topic, key, body, origin }: Outgoing, prefix: string): OutgoingMessage[] {
  const whole: OutgoingMessage = {
    topic: topicName(prefix, topic),
    key,
    value: body,
    headers: origin ? { [ORIGIN_HEADER]: origin } : {},
  };
  return NEVER_SPLIT.includes(topic) ? [whole] : fragmentsOf(whole, body);
}
