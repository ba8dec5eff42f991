export interface InboxFolder {
  /** It holds a folder for each side. */
  path: string;
  /** How long a file must stay unchanged before it is taken. */
  quietMs: number;
}

/** Where files come from by themselves. It is plain data, since it is handed to the service's thread. */
export interface InboxSettings {
  folder?: InboxFolder;
}
