import type { Terms } from '../../../contracts/terms/terms';
import { indexBy, must, orderBy } from '../../base/collections';
import { canonicalJson, sha256 } from '../../base/digest';
import { withLastingSettings } from './lasting-settings';

/** Terms with no effective date hold from the start, and the empty text sorts before every date. */
export const effectiveFrom = (terms: Terms): string => terms.effectiveFrom ?? '';

/** What can bear on a day. A fund's other names only lead files to it, so changing them restates nothing. */
export const bearingOnDays = ({ otherNames: _, ...terms }: Terms): Terms => terms;

/** One fund's terms over time. */
export class TermsHistory {
  /** As they are stored. */
  readonly versions: readonly Terms[];
  /** The same, each with the lasting settings that it takes over from the one before. */
  readonly inForce: Terms[] = [];
  /** By the number of versions in force. Terms with limits are too long to hash for every day. */
  private readonly digests: string[] = [];

  /** Of two versions with one effective date, the later in the list holds. */
  constructor(versions: readonly Terms[]) {
    this.versions = [...indexBy(versions, effectiveFrom).values()].sort(orderBy(effectiveFrom));
    for (const terms of this.versions) this.inForce.push(withLastingSettings(terms, this.inForce.at(-1)));
  }

  get latest(): Terms {
    return must(this.inForce.at(-1), 'a version of the terms');
  }

  covers(date: string): boolean {
    return this.upTo(date).length > 0;
  }

  on(date: string): Terms {
    return must(this.inForce[this.upTo(date).length - 1], `terms in force on ${date}`);
  }

  /** Identifies everything in the terms that can bear on a day. */
  digestOn(date: string): string {
    const versions = this.upTo(date);
    this.digests[versions.length] ??= sha256(canonicalJson(versions.map(bearingOnDays))).slice(0, 16);
    return must(this.digests[versions.length], 'a digest');
  }

  private upTo(date: string): Terms[] {
    return this.versions.filter((terms) => effectiveFrom(terms) <= date);
  }
}
