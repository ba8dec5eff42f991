import type { BothSides } from '../../../../contracts/primitives';

export interface InboxFolder {
  /** It holds a folder for each side. */
  path: string;
  /** How long a file must stay unchanged before it is taken. */
  quietMs: number;
}

export interface InboxMailbox {
  host: string;
  port: number;
  security: 'tls' | 'starttls' | 'plain';
  /** The certificates to trust in place of Node's, as PEM. */
  ca?: string;
  user: string;
  password: string;
  folder: string;
  /** Each is in lower case, and is an address or `@` and a domain. */
  senders: BothSides<string[]>;
  /** The first day whose mail is read. */
  since?: string;
  everyMs: number;
  /** A larger message is listed, and not fetched. */
  mostMb: number;
}

/** Where files come from by themselves. It is plain data, since it is handed to the service's thread. */
export interface InboxSettings {
  folder?: InboxFolder;
  mailbox?: InboxMailbox;
}
