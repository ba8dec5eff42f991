import type { Topic } from '../../../contracts/topics/messages';
import { groupBy } from '../../base/collections';
import type { Endpoint, Message } from './endpoint';
import type { Transport } from './outbox';

/** Another service in this process, on any thread, to which messages can be handed. */
export interface Peer {
  consumes: readonly Topic[];
  produces: readonly Topic[];
  /** Resolves once the messages' effect has committed. */
  take(topic: Topic, messages: Message[]): Promise<void>;
}

export const peerOf = ({ consumes, produces, store }: Endpoint): Peer => ({
  consumes: [...consumes.keys()],
  produces,
  take: (topic, messages) => store.transaction(async (tx) => consumes.get(topic)?.(tx, messages)),
});

/** Hands messages straight to the services in this process. One that none of them consumes is dropped. */
export const inProcess =
  (peers: readonly Peer[]): Transport =>
  async (outgoing) => {
    for (const [topic, batch] of groupBy(outgoing, (message) => message.topic)) {
      const messages = batch.map(({ body, origin }) => ({ value: body, origin: origin ?? topic }));
      for (const peer of peers) if (peer.consumes.includes(topic)) await peer.take(topic, messages);
    }
  };
