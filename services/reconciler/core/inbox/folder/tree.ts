import type { Stats } from 'node:fs';
import { lstat, readdir, stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { chunks } from '../../../../../shared/base/collections';
import { decodeName, isSkippedName } from '../../../../../shared/formats/file/archive';

// A path here is a name's bytes as Latin-1 text, since a share may hold names that are not UTF-8.
export const rawPath = (text: string): string => Buffer.from(text).toString('latin1');
export const bytesOfPath = (path: string): Buffer => Buffer.from(path, 'latin1');
export const shownPath = (path: string): string =>
  path
    .split(sep)
    .map((name) => decodeName(bytesOfPath(name)))
    .join('/');

/** Differs after any write to a file. */
export const stampOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size}/${mtimeMs}/${ctimeMs}`;

/** How many recent entries, and how many older ones, are looked at again in one look. */
const AGAIN_A_LOOK = 500;
const RECENT_MS = 7 * 86_400_000;
/** A share's clock may count in whole seconds, so a folder that has just changed is listed again for this long. */
const RELISTED_MS = 5000;
const AT_ONCE = 64;

interface Entry {
  path: string;
  stamp: string;
  /** When the stamp was first seen, on this process's clock. */
  sinceMs: number;
  writtenMs: number;
  /** Of a folder: all its names are known, until its stamp changes. */
  listed?: boolean;
}

export type StableFile = Pick<Entry, 'path' | 'stamp' | 'writtenMs'>;

interface Look {
  /** The files that are new or changed, and have been left alone long enough. Oldest first. */
  stable: StableFile[];
  faults: Map<string, unknown>;
  links: string[];
}

/**
 * Follows a folder by polling, at a cost that does not grow with its history. A new name is seen as soon as its folder
 * has changed. A file that is written over changes no folder, so all entries are looked at in turn, recent ones more often.
 */
export class FolderTree {
  private readonly known = new Set<string>();
  private readonly recent = new Map<string, Entry>();
  private readonly older = new Map<string, Entry>();
  /** Files that are not yet taken, and folders that have just changed. */
  private readonly unsettled = new Map<string, Entry>();
  private readonly top: Entry = { path: '', stamp: '', sinceMs: 0, writtenMs: 0 };

  /** `takenStamp` gives a file's stamp from when it was last taken. */
  constructor(
    readonly root: string,
    private readonly quietMs: number,
    private readonly takenStamp: (path: string) => string | undefined,
  ) {}

  /** Throws if the folder itself cannot be read. */
  async look(): Promise<Look> {
    const look: Look = { stable: [], faults: new Map(), links: [] };
    const due: Entry[] = [];
    // The top may be a link, which the operator has made. Nothing below it may.
    this.note(this.top, await stat(bytesOfPath(this.root)));
    if (!this.top.listed) await this.list(this.top, due);
    const all = [...due.splice(0), ...this.unsettled.values(), ...takeTurn(this.recent), ...takeTurn(this.older)];
    for (let entries = all; entries.length > 0; entries = due.splice(0))
      for (const some of chunks(entries, AT_ONCE))
        await Promise.all(
          some.map((entry) => this.visit(entry, due, look).catch((error) => this.failed(entry, error, look.faults))),
        );
    look.stable.sort((a, b) => a.writtenMs - b.writtenMs);
    return look;
  }

  private async visit(entry: Entry, due: Entry[], look: Look): Promise<void> {
    const stats = await lstat(bytesOfPath(this.root + entry.path));
    const changed = this.note(entry, stats);
    const isNew = stats.isFile() && (changed || this.unsettled.has(entry.path));
    if (stats.isDirectory() && !entry.listed) await this.list(entry, due);
    if (stats.isSymbolicLink() && changed) look.links.push(entry.path);
    if (isNew && !changed && performance.now() - entry.sinceMs >= this.quietMs) look.stable.push(entry);
    if (isNew || (stats.isDirectory() && !entry.listed)) this.unsettled.set(entry.path, entry);
    else this.settle(entry);
  }

  /** The file has been taken as it was at this stamp. */
  taken({ path }: StableFile): void {
    const entry = this.unsettled.get(path);
    if (entry) this.settle(entry);
  }

  private note(entry: Entry, stats: Stats): boolean {
    const stamp = stampOf(stats);
    if (stamp === entry.stamp) return false;
    Object.assign(entry, { stamp, sinceMs: performance.now(), writtenMs: stats.mtimeMs, listed: false });
    return true;
  }

  /** Adds the new names of a folder to `due`. Those that were taken before a restart only join the turn. */
  private async list(folder: Entry, due: Entry[]): Promise<void> {
    for (const name of await readdir(bytesOfPath(this.root + folder.path), 'latin1')) {
      const path = folder.path + sep + name;
      if (this.known.has(path) || isSkippedName(name)) continue;
      this.known.add(path);
      const stamp = this.takenStamp(path) ?? '';
      const entry = { path, stamp, sinceMs: 0, writtenMs: Number(stamp.split('/')[1] ?? 0) };
      if (stamp) this.settle(entry);
      else due.push(entry);
    }
    folder.listed = performance.now() - folder.sinceMs >= RELISTED_MS;
  }

  private settle(entry: Entry): void {
    this.unsettled.delete(entry.path);
    (Date.now() - entry.writtenMs < RECENT_MS ? this.recent : this.older).set(entry.path, entry);
  }

  private failed(entry: Entry, error: NodeJS.ErrnoException, faults: Map<string, unknown>): void {
    if (error.code === 'ENOENT' || error.code === 'ENOTDIR') {
      this.known.delete(entry.path);
      this.unsettled.delete(entry.path);
    } else {
      this.unsettled.set(entry.path, entry);
      faults.set(entry.path, error);
    }
  }
}

/** Takes entries from the front. They join the back when they settle again. */
function takeTurn(entries: Map<string, Entry>): Entry[] {
  const turn: Entry[] = [];
  for (const entry of entries.values()) if (turn.push(entry) === AGAIN_A_LOOK) break;
  for (const { path } of turn) entries.delete(path);
  return turn;
}
