import type { TSchema } from '@sinclair/typebox';
import { CorrectionStep } from '../books/corrections';
import { BreakMessage } from '../casework/breaks';
import { InstructionMessage, InstructionStatusMessage } from '../duties/instructions';
import { BookEvent } from '../events/events';
import { SIDES } from '../primitives';
import { NavMessage } from '../reports/publication';
import { BookMessage, DeadLetter, daysTopic, eventsTopic, SettingMessage, type Topic } from './messages';
import { ResendRequest } from './resend-request';

interface TopicUse {
  topic: Topic;
  description: string;
  key: string;
  payloads: TSchema[];
  senders: string[];
  receivers: string[];
}

const BOOKS = SIDES.map((side) => `${side}-book`);
const INTERNAL = 'Between the services only. A message over 512 KiB travels in fragments.';
const DOWNSTREAM = 'For systems downstream. A message can come twice; drop repeats by `id`.';
const outgoing = { key: 'The fund.', senders: ['reconciler'], receivers: [] };

const TOPICS: TopicUse[] = [
  ...SIDES.flatMap((side) => [
    {
      topic: eventsTopic(side),
      description: `The ${side}'s feed, in any order and any number of times. The reconciler adds approved corrections.`,
      key: 'The fund. Any key, or none, for market prices.',
      payloads: [...BookEvent.anyOf, ...CorrectionStep.anyOf],
      senders: ['reconciler'],
      receivers: [`${side}-book`],
    },
    {
      topic: daysTopic(side),
      description: `The ${side}'s closed days. ${INTERNAL}`,
      key: 'The fund.',
      payloads: [...BookMessage.anyOf, ResendRequest],
      senders: [`${side}-book`],
      receivers: ['reconciler'],
    },
  ]),
  {
    topic: 'settings',
    description: `Terms, calendars, users and token hashes. ${INTERNAL}`,
    key: "The setting's `key`.",
    payloads: [SettingMessage, ResendRequest],
    senders: ['reconciler'],
    receivers: BOOKS,
  },
  {
    topic: 'manager.instructions',
    description: "The manager's payment instructions and withdrawals. A repeat acts once.",
    key: 'The fund.',
    payloads: InstructionMessage.anyOf,
    senders: [],
    receivers: ['reconciler'],
  },
  {
    topic: 'instruction-status',
    description: "For the manager's systems: every change to an instruction, however it was sent.",
    payloads: [InstructionStatusMessage],
    ...outgoing,
  },
  { topic: 'breaks', description: DOWNSTREAM, payloads: [BreakMessage], ...outgoing },
  { topic: 'navs', description: DOWNSTREAM, payloads: [NavMessage], ...outgoing },
  {
    topic: 'dead-letters',
    description: 'What a service could not take. A letter can come twice; drop repeats by `service` and `refusedId`.',
    key: 'The fund, or empty where it is not known.',
    payloads: [DeadLetter],
    senders: [...BOOKS, 'reconciler'],
    receivers: [],
  },
];

/** The topics and their messages, from the schemas that the services validate with. */
export function asyncApi(prefix: string, version: string) {
  const messageOf = (payload: TSchema, key: string) => ({
    name: payload.title,
    summary: payload.description,
    payload,
    bindings: { kafka: { key: { type: 'string', description: key } } },
  });
  const channels = TOPICS.map(({ topic, description, key, payloads }) => {
    const messages = Object.fromEntries(payloads.map((payload) => [payload.title, messageOf(payload, key)]));
    return [topic, { address: `${prefix}.${topic}`, description, messages }];
  });
  const operations = TOPICS.flatMap(({ topic, senders, receivers }) =>
    Object.entries({ send: senders, receive: receivers }).flatMap(([action, services]) =>
      services.map((name) => [
        `${name}.${action}.${topic}`,
        { action, channel: { $ref: `#/channels/${topic}` }, tags: [{ name }] },
      ]),
    ),
  );
  return {
    asyncapi: '3.0.0',
    info: { title: 'Twinbook', version, description: 'The Kafka topics of the two books and the reconciler.' },
    defaultContentType: 'application/json',
    channels: Object.fromEntries(channels),
    operations: Object.fromEntries(operations),
  };
}
