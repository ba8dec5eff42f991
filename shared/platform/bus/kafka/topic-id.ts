import type { Broker } from 'kafkajs';

/** The part of a kafkajs broker that sends a request which kafkajs has no method for. */
interface RawBroker {
  versions: Record<number, { maxVersion: number } | undefined>;
  connectionPool: { send(protocol: { request: object; response: object }): Promise<string> };
}

interface WireDecoder {
  forward(bytes: number): void;
  readInt16(): number;
  readBytes(length: number): Buffer;
  readUVarInt(): number;
  readUVarIntString(): string | null;
}

const Decoder: new (buffer: Buffer) => WireDecoder = require('kafkajs/src/protocol/decoder');
const Encoder = require('kafkajs/src/protocol/encoder');
const { createErrorFromCode } = require('kafkajs/src/protocol/error');

const METADATA = 3;
/** The first version of Metadata that has topic ids. kafkajs stops at 6. */
const VERSION = 10;
const ID_BYTES = 16;
const NO_TAGS = 0;

/** The id that Kafka gave a topic when it was made, in hex. Empty if the broker has none, as before Kafka 2.8. */
export async function topicId(broker: Broker, topic: string): Promise<string> {
  const { versions, connectionPool } = broker as unknown as RawBroker;
  if ((versions[METADATA]?.maxVersion ?? 0) < VERSION) return '';
  return connectionPool.send({
    request: { apiKey: METADATA, apiVersion: VERSION, apiName: 'Metadata', encode: async () => requestFor(topic) },
    response: { decode: async (bytes: Buffer) => bytes, parse: async (bytes: Buffer) => idIn(new Decoder(bytes)) },
  });
}

/** The layouts are those of MetadataRequest.json and MetadataResponse.json in Kafka's own client. */
const requestFor = (topic: string) =>
  new Encoder()
    .writeUVarInt(NO_TAGS) // ends the header
    .writeUVarInt(2) // a list of one topic
    .writeBuffer(Buffer.alloc(ID_BYTES))
    .writeUVarIntString(topic)
    .writeUVarInt(NO_TAGS)
    .writeBuffer(Buffer.alloc(3)) // does not create it, and asks for no rights
    .writeUVarInt(NO_TAGS);

function idIn(answer: WireDecoder): string {
  const skipTags = () => {
    for (let tags = answer.readUVarInt(); tags > 0; tags--) {
      answer.readUVarInt();
      answer.forward(answer.readUVarInt());
    }
  };
  skipTags();
  answer.forward(4); // throttle time
  for (let brokers = answer.readUVarInt() - 1; brokers > 0; brokers--) {
    answer.forward(4); // id
    answer.readUVarIntString(); // host
    answer.forward(4); // port
    answer.readUVarIntString(); // rack
    skipTags();
  }
  answer.readUVarIntString(); // cluster id
  answer.forward(4); // controller
  answer.readUVarInt(); // a list of one topic
  const errorCode = answer.readInt16();
  if (errorCode !== 0) throw createErrorFromCode(errorCode);
  answer.readUVarIntString(); // name
  const id = answer.readBytes(ID_BYTES);
  return id.some(Boolean) ? id.toString('hex') : '';
}
