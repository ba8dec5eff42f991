import type { RecordArea } from '../../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../../contracts/books/records';
import { groupBy, indexBy } from '../../../../../shared/base/collections';
import { sha256 } from '../../../../../shared/base/digest';
import { contentOf } from './record-content';

/** The most records kept for each area. A carry is stored for every day, so it cannot hold all of a busy day. */
const MOST_KEPT = 100;

type Entry = [area: string, date: string, ref: string, digest: string];

const digestOf = (record: AnyRecord): string => sha256(contentOf(record)).slice(0, 12);

/**
 * One book's newest records of each area, from the last few valuation days. Of a busier day it keeps an even sample,
 * which finds a batch that is sent again, though it cannot name every record in it.
 */
export class RecentRecords {
  private readonly areas: Map<string, Entry[]>;
  private readonly byDigest: Map<string, Entry>;

  constructor(stored: string | undefined, recentDays: readonly string[]) {
    // Names hold no control characters, so tabs and line feeds can separate the fields.
    const all = stored ? stored.split('\n').map((line) => line.split('\t') as Entry) : [];
    const entries = all.filter(([, date]) => recentDays.includes(date));
    this.areas = groupBy(entries, ([area]) => area);
    this.byDigest = indexBy(entries, ([area, , , digest]) => area + digest);
  }

  refsOf(area: RecordArea): string[] {
    return this.areas.get(area)?.map(([, , ref]) => ref) ?? [];
  }

  /** The earliest of the days before this one that had the same record. */
  dayOf(area: RecordArea, record: AnyRecord): string | undefined {
    return this.byDigest.size > 0 ? this.byDigest.get(area + digestOf(record))?.[1] : undefined;
  }

  add(date: string, area: RecordArea, records: { length: number; at(index: number): AnyRecord | undefined }): void {
    const count = Math.min(records.length, MOST_KEPT);
    const sample = Array.from({ length: count }, (_, nth) => records.at(Math.floor((nth * records.length) / count)));
    const added = sample.flatMap((record): Entry[] => (record ? [[area, date, record.ref, digestOf(record)]] : []));
    this.areas.set(area, added.concat(this.areas.get(area) ?? []).slice(0, MOST_KEPT));
  }

  toString(): string {
    return [...this.areas.values()].flatMap((entries) => entries.map((entry) => entry.join('\t'))).join('\n');
  }
}
