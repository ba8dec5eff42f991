import { gzipSync } from 'node:zlib';
import { LEAST_LARGE_HOLDER } from '../../../../../contracts/terms/register';
import { decimal, money, reachesShare, sum } from '../../../../../shared/accounting/decimal/decimal';
import { chunks } from '../../../../../shared/base/collections';
import { sha256 } from '../../../../../shared/base/digest';
import type { Owner } from '../../../../../shared/formats/register/holder-list';
import type { Register } from '../../../../../shared/formats/register/read-register';
import { linkHash } from '../../../../../shared/platform/store/chain';
import { holdersPart, type PartKind, type RegisterSummary, type StoredHolder } from './tables';

export const HOLDERS_A_PART = 1000;
const MOST_LARGE_HOLDERS = 100;
const BYTES_A_PART = 1024 * 1024;

export interface Part {
  kind: PartKind;
  seq: number;
  body: Uint8Array;
}

/** A register as it is stored. Its parts are small, so that writing or reading one never blocks other work for long. */
export interface PackedRegister {
  summary: RegisterSummary;
  parts: Part[];
}

/** Adds a part to the chain of hashes. Parts are chained in the order of their kind, then their number. */
export const linkPart = (previous: string, { kind, seq, body }: Part): string =>
  linkHash(previous, kind, seq, sha256(body));

function storedHolder({ name, idNumber, accounts, category, units, byClass }: Owner, ids: string[]): StoredHolder {
  const all = money(units);
  const classes: StoredHolder['classes'] = [];
  for (const [index, id] of ids.entries()) {
    const held = byClass[index];
    if (held) classes.push({ class: id, units: held === units ? all : money(held) });
  }
  return { name, idNumber, accounts, category, units: all, classes };
}

export function packRegister({ format, classes, owners, notes }: Register, original: Uint8Array): PackedRegister {
  // A small buffer may be a view of a larger one, all of which would be copied to the other thread.
  const zip = (content: string | Uint8Array) => new Uint8Array(gzipSync(content, { level: 1 }));
  const parts: Part[] = [];
  for (const some of chunks(owners, HOLDERS_A_PART)) {
    const holders = some.map((owner) => storedHolder(owner, classes));
    parts.push({ kind: 'holders', seq: parts.length, body: zip(holdersPart.write(holders)) });
  }
  for (let seq = 0; seq * BYTES_A_PART < original.length; seq++)
    parts.push({ kind: 'original', seq, body: zip(original.subarray(seq * BYTES_A_PART, (seq + 1) * BYTES_A_PART)) });

  const total = sum(owners, ({ units }) => units);
  const least = decimal(LEAST_LARGE_HOLDER);
  const summary = {
    sha256: sha256(original),
    format,
    holders: owners.length,
    units: money(total),
    classes: classes.map((id, index) => ({ class: id, units: money(sum(owners, (o) => o.byClass[index] ?? 0n)) })),
    notes,
    largest: owners
      .slice(0, MOST_LARGE_HOLDERS)
      .filter(({ units }) => reachesShare(units, least, total))
      .map(({ units }) => money(units)),
    parts: parts.reduce(linkPart, ''),
  };
  return { summary, parts };
}
