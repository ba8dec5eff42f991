import { constants } from 'node:fs';
import { mkdir, open, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FILE_LIMITS } from '../../../../../contracts/files/statements';
import type { Side } from '../../../../../contracts/primitives';
import { sha256 } from '../../../../../shared/base/digest';
import { messageOf } from '../../../../../shared/base/input-error';
import type { InboxFolder } from '../../context/inbox-settings';
import type { Reconciler } from '../../context/reconciler';
import type { InboxSource } from '../source';
import { markOf, receiveFile, setMark } from '../storage/receive';
import { bytesOfPath, FolderTree, rawPath, type StableFile, shownPath, stampOf } from './tree';

const FROM = '(folder)';
const LONGEST_PAUSE_MS = 1000;
/** One transaction stores about this much. */
const STEP = { files: 100, bytes: 16 * 1024 * 1024 };
const FAULTS_NAMED = 5;

const keyOf = (path: string) => sha256(path).slice(0, 32);
const reasonOf = (error: unknown) =>
  error instanceof Error && 'code' in error ? String(error.code) : messageOf(error);

/** A file's bytes, or its size if it is too large. Undefined if it is no longer the file that was found stable. */
async function readStable(root: string, { path, stamp }: StableFile): Promise<Buffer | number | undefined> {
  const real = (at: string) => realpath(bytesOfPath(at), 'latin1');
  // A link may have taken the place of the file, or of one of its folders, since it was listed.
  if ((await real(root + path)) !== (await real(root)) + path) return undefined;
  const file = await open(bytesOfPath(root + path), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = await file.stat();
    if (!stats.isFile() || stampOf(stats) !== stamp) return undefined;
    const bytes = stats.size > FILE_LIMITS.bytes ? stats.size : await file.readFile();
    return stampOf(await file.stat()) === stamp ? bytes : undefined;
  } finally {
    await file.close();
  }
}

/** One side's folder. Files are left where they are, and each path is remembered with what it last held. */
export function folderSource({ store, now, log }: Reconciler, side: Side, folder: InboxFolder): InboxSource {
  const source = `folder ${side}`;
  const place = join(folder.path, side);
  const unreadable = new Map<string, unknown>();
  let tree: FolderTree | undefined;
  let stable: StableFile[] = [];

  async function start(): Promise<FolderTree> {
    const rows = await store.db
      .selectFrom('inbox_marks')
      .select(['key', 'mark'])
      .where('source', '=', source)
      .execute();
    // A folder that has had files and is gone is a lost mount, which an empty new one would hide.
    if (rows.length === 0) await mkdir(place, { recursive: true }).catch(() => {});
    const stamps = new Map(rows.map(({ key, mark }) => [key, mark.slice(0, mark.indexOf(' '))]));
    return new FolderTree(rawPath(place), folder.quietMs, (path) => {
      const stamp = stamps.get(keyOf(path));
      stamps.delete(keyOf(path));
      return stamp;
    });
  }

  async function takeSome(from: FolderTree): Promise<true> {
    const read: { file: StableFile; bytes: Buffer | number }[] = [];
    for (let size = 0; size < STEP.bytes && read.length < STEP.files; ) {
      const file = stable.shift();
      if (!file) break;
      try {
        const bytes = await readStable(from.root, file);
        if (bytes === undefined) continue;
        read.push({ file, bytes });
        size += typeof bytes === 'number' ? 0 : bytes.length;
      } catch (error) {
        if (reasonOf(error) !== 'ENOENT') unreadable.set(file.path, error);
      }
    }
    if (read.length === 0) return true;
    await store.transaction(async (tx) => {
      await tx.lock([`inbox-marks:${side}`]);
      for (const { file, bytes } of read) {
        const [key, held] = [keyOf(file.path), typeof bytes === 'number' ? String(bytes) : sha256(bytes)];
        const path = `${side}${shownPath(file.path)}`;
        // Another instance may have taken it, and a file that was only touched is no new file.
        if (!(await markOf(tx, source, key))?.endsWith(` ${held}`))
          await receiveFile(tx, { side, name: basename(path), origin: `${dirname(path)}/`, bytes, from: FROM }, now());
        await setMark(tx, source, key, `${file.stamp} ${held}`);
      }
    });
    for (const { file } of read) from.taken(file);
    return true;
  }

  return {
    name: `the ${side}'s folder`,
    everyMs: Math.min(folder.quietMs / 2, LONGEST_PAUSE_MS),
    async look() {
      tree ??= await start();
      const from = tree;
      if (stable.length === 0) {
        const look = await from.look().catch((error) => {
          throw new Error(`${place} cannot be read (${reasonOf(error)})`);
        });
        for (const link of look.links)
          log.warn({ path: place + shownPath(link) }, 'a link in the inbox is not followed');
        stable = look.stable;
        unreadable.clear();
        for (const [path, error] of look.faults) unreadable.set(path, error);
      }
      // While another instance takes files, this one leaves its own for a later look.
      if (stable.length > 0 && !(await store.exclusively(`inbox-folder:${side}`, () => takeSome(from)))) stable = [];
      if (stable.length > 0) return true;
      if (unreadable.size === 0) return false;
      const named = [...unreadable]
        .slice(0, FAULTS_NAMED)
        .map(([path, error]) => `${shownPath(path)} (${reasonOf(error)})`);
      throw new Error(`in ${place}, ${unreadable.size} cannot be read: ${named.join(', ')}`);
    },
  };
}
