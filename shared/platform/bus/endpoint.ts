import type { Topic } from '../../../contracts/topics/messages';
import type { ServiceName } from '../runtime/environment';
import type { CommonTables } from '../store/common-tables';
import type { Store, Tx } from '../store/store';

export interface Message {
  value: Buffer | null;
  /** Where it came from, in words that let an operator find it. */
  origin: string;
}

/** A message may come more than once and in any order, and must still act once. */
export type Handler = (tx: Tx<CommonTables>, messages: Message[]) => Promise<void>;

/** A service as the bus sees it: what it reads, what it writes, and the store that commits both. */
export interface Endpoint {
  name: ServiceName;
  store: Store<CommonTables>;
  consumes: ReadonlyMap<Topic, Handler>;
  produces: readonly Topic[];
}
