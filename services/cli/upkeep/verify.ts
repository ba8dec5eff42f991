import { type Static, Type } from '@sinclair/typebox';
import { orNone } from '../../../shared/accounting/market/market';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { conform } from '../../../shared/base/schema';
import type { DifferingDay } from '../../../shared/book/stored/differing-day';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import type { Upkeep } from '../../../shared/platform/service/entry';
import { Altered, type ChainHead } from '../../../shared/platform/store/chain';
import { appliedVersion } from '../../../shared/platform/store/migrate';
import { reconcilerEntry } from '../../reconciler/reconciler';
import { ENTRIES } from '../../server/entries';
import { EXIT } from '../io/exit';
import { parseFile } from '../io/files';
import { Progress } from '../io/progress';
import { BOOKS, type StoreFlags, type Stores, withStores } from './all-stores';
import { verifySettingsOf } from './verify-settings';

const HeadsFile = Type.Object({
  heads: Type.Array(Type.Object({ chain: Type.String(), seq: Type.Integer({ minimum: 1 }), hash: Type.String() })),
});

type Verdict =
  | { intact: false; altered: string }
  | { intact: boolean; daysRebuilt: number; heads: ChainHead[]; rebuiltDifferently?: DifferingDay[] };

function parseHeads(bytes: Buffer): Static<typeof HeadsFile> {
  try {
    return conform(HeadsFile, JSON.parse(new TextDecoder().decode(bytes)), 'heads-invalid');
  } catch (error) {
    throw new InputError('heads-invalid', `it is not what \`verify --json\` prints: ${messageOf(error)}`);
  }
}

export async function verify(flags: StoreFlags & { heads?: string; json?: boolean }): Promise<number> {
  const earlier = flags.heads === undefined ? [] : (await parseFile(flags.heads, parseHeads)).heads;
  const verdict = await withStores(flags, 'read', (stores) =>
    verifyStores(stores, earlier).catch((error): Verdict => {
      if (error instanceof Altered) return { intact: false, altered: error.message };
      throw error;
    }),
  );
  if (flags.json) console.log(JSON.stringify(verdict));
  else if ('altered' in verdict) console.log(`ALTERED. ${verdict.altered}`);
  else if (verdict.rebuiltDifferently) {
    console.log('REBUILDS DIFFERENTLY. Every record matches its hash, but this release closes these days otherwise:');
    for (const { book, fund, date, version, method, difference } of verdict.rebuiltDifferently) {
      console.log(`${book}-book: ${fund} ${date}, version ${version}, method ${method}: ${difference}`);
    }
    console.log('A restatement would change them. Go back to the release that closed them, and report the fault.');
  } else {
    for (const { chain, seq, hash } of verdict.heads) console.log(`${hash}  ${String(seq).padStart(8)}  ${chain}`);
    const kept = earlier.length > 0 ? `, ${earlier.length} earlier heads found` : '';
    console.log(
      `Intact: ${verdict.heads.length} chains recomputed, ${verdict.daysRebuilt} closed days rebuilt${kept}.`,
    );
  }
  return verdict.intact ? EXIT.agreed : EXIT.differs;
}

async function verifyStores(stores: Stores, earlier: readonly ChainHead[]): Promise<Verdict> {
  for (const service of SERVICES) {
    const schema = await ENTRIES[service]();
    if ((await appliedVersion(stores[service], schema)) === schema.migrations.length) continue;
    throw new InputError(
      'database-older',
      `the ${service}'s store is of an older format; start this release on it once`,
    );
  }
  const progress = new Progress();
  const heads: ChainHead[] = [];
  const differing: DifferingDay[] = [];
  let daysRebuilt = 0;
  const upkeeps: Upkeep[] = [];
  for (const book of BOOKS) {
    progress.show(`Verifying the ${book.side}'s book`);
    const upkeep = await book.upkeep(stores[book.service]);
    const verified = await upkeep.verify();
    upkeeps.push(upkeep);
    heads.push(...verified.heads);
    daysRebuilt += verified.days;
    for (const day of verified.differing) differing.push(day);
  }
  progress.show('Verifying the reconciler');
  const reconciler = await reconcilerEntry.upkeep(stores.reconciler);
  heads.push(...(await reconciler.verify()).heads);
  for (const { service } of BOOKS) await verifySettingsOf(stores, service);
  for (const day of differing) await reconciler.verifyAsSent(day);
  progress.clear();

  // A chain that was cut short or rewritten still verifies. Only a head saved from an earlier run reveals the change.
  for (const { chain, seq, hash } of earlier) {
    const stored = await Promise.all([...upkeeps, reconciler].map((each) => each.hashAt(chain, seq)));
    if (!stored.includes(hash)) throw new Altered(`${chain}: record ${seq} is not the head that was kept`);
  }
  return { intact: differing.length === 0, daysRebuilt, heads, rebuiltDifferently: orNone(differing) };
}
