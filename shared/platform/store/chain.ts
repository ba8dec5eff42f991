import { createHash } from 'node:crypto';

/** The next hash of a chain. It covers the previous hash, so no earlier record can change unseen. */
export function linkHash(previous: string, ...fields: (string | number | Buffer)[]): string {
  const hash = createHash('sha256').update(previous);
  for (const field of fields) hash.update('\n').update(typeof field === 'number' ? String(field) : field);
  return hash.digest('hex');
}

export interface ChainHead {
  chain: string;
  seq: number;
  hash: string;
}

/** A stored record is not what was written. The message names it. */
export class Altered extends Error {}

interface Chain<Row> {
  /** The next rows after a sequence number, in order. */
  after(seq: number): Promise<Row[]>;
  /** How many records a row holds, if it can be more than one. Its `seq` is that of the last. */
  sizeOf?(row: Row): number;
  hashOf(previous: string, row: Row): string;
  describe(row: Row): string;
}

/** Recomputes a chain a page at a time, and yields each page once it is verified. It advances `head` as it goes. */
export async function* walkChain<Row extends { seq: number; hash: string }>(chain: Chain<Row>, head: ChainHead) {
  for (let rows = await chain.after(0); rows.length > 0; rows = await chain.after(head.seq)) {
    for (const row of rows) {
      const first = row.seq - (chain.sizeOf?.(row) ?? 1) + 1;
      if (first !== head.seq + 1) throw new Altered(`${head.chain}: record ${head.seq + 1} is missing`);
      if (row.hash !== chain.hashOf(head.hash, row)) {
        const records = first === row.seq ? `record ${first}` : `the block of records ${first} to ${row.seq}`;
        throw new Altered(`${head.chain}: ${records}, ${chain.describe(row)}, does not match its hash`);
      }
      head.seq = row.seq;
      head.hash = row.hash;
    }
    yield rows;
  }
}

/** Throws unless a table agrees, key by key, with what the reconciler's audit chain records. */
export function requireRecorded(what: string, recorded: Map<string, string>, stored: Map<string, string>): void {
  const key = [...recorded.keys(), ...stored.keys()].find((each) => recorded.get(each) !== stored.get(each));
  if (key !== undefined) throw new Altered(`reconciler: ${what} ${key} is not as the audit chain records it`);
}
