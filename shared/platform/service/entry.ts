import type { Recovery } from '../bus/resending';
import type { Environment, ServiceName } from '../runtime/environment';
import type { ChainHead } from '../store/chain';
import type { CommonTables } from '../store/common-tables';
import type { Schema } from '../store/migrate';
import type { Store } from '../store/store';
import type { Background, Service } from './service';

/** How the first administrator gets a token, at the service that owns the users. */
export interface FirstToken {
  adminToken?: string;
  /** Called at most once in a database's life, with the token that was made because none was given. */
  onFirstToken(secret: string): void;
}

/** What the command line does to one service's store, whether or not the service is running. */
export interface Upkeep {
  /** Checks the store as it is at one moment, and throws `Altered` at the first record that is not what was written. */
  verify(): Promise<{ heads: ChainHead[] }>;
  /** The hash of a record, if the chain is one of this service's and has that record. */
  hashAt(chain: string, seq: number): Promise<string | undefined>;
}

/**
 * All that the server and the command line know of a service. Each store that it is given must have been migrated to
 * its schema. Only `background` is loaded with the entry, since a service's thread needs nothing else to start.
 */
export interface ServiceEntry<Options, OwnUpkeep extends Upkeep = Upkeep> extends Schema {
  service: ServiceName;
  /** The service without its routes. It changes nothing in the store. */
  background(store: Store<CommonTables>, env: Environment, options: Options): Background;
  /** Does what the service must do once at each start, and gives it with its routes. */
  create(store: Store<CommonTables>, env: Environment, options: Options & FirstToken): Promise<Service>;
  recovery(env: Environment): Promise<Recovery>;
  upkeep(store: Store<CommonTables>): Promise<OwnUpkeep>;
}
