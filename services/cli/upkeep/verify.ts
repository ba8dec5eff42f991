import { type Static, Type } from '@sinclair/typebox';
import { SIDES } from '../../../contracts/primitives';
import { orNone } from '../../../shared/accounting/market/market';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { conform } from '../../../shared/base/schema';
import type { BookTables } from '../../../shared/book/storage/tables';
import { type Unlike, verifyBook } from '../../../shared/book/verify/verify-book';
import { eventChainName } from '../../../shared/book/verify/verify-events';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { Altered, type ChainHead } from '../../../shared/platform/store/chain';
import { appliedVersion } from '../../../shared/platform/store/migrate';
import { serviceStore } from '../../../shared/platform/store/retype';
import { auditChainName } from '../../reconciler/core/record/verify-reconciler';
import type { ReconcilerTables } from '../../reconciler/core/schema/tables';
import { verifyReconciler } from '../../reconciler/reconciler-upkeep';
import { EXIT } from '../io/exit';
import { parseFile } from '../io/files';
import { Progress } from '../io/progress';
import { SCHEMAS, type StoreFlags, type Stores, withStores } from './all-stores';
import { verifyAsSent, verifySettingsOf } from './verify-copies';

const HeadsFile = Type.Object({
  heads: Type.Array(Type.Object({ chain: Type.String(), seq: Type.Integer({ minimum: 1 }), hash: Type.String() })),
});

type Verdict =
  | { intact: false; altered: string }
  | { intact: boolean; daysRebuilt: number; heads: ChainHead[]; rebuiltDifferently?: Unlike[] };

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
    const schema = SCHEMAS[service];
    if ((await appliedVersion(stores[service], schema)) === schema.migrations.length) continue;
    throw new InputError(
      'database-older',
      `the ${service}'s store is of an older format; start this release on it once`,
    );
  }
  const progress = new Progress();
  const heads: ChainHead[] = [];
  const unlike: Unlike[] = [];
  let daysRebuilt = 0;
  for (const side of SIDES) {
    progress.show(`Verifying the ${side}'s book`);
    const book = await serviceStore<BookTables>(stores[`${side}-book`]).snapshot((reader) => verifyBook(reader, side));
    heads.push(...book.heads);
    daysRebuilt += book.days;
    for (const day of book.unlike) unlike.push(day);
  }
  progress.show('Verifying the reconciler');
  heads.push(...(await serviceStore<ReconcilerTables>(stores.reconciler).snapshot(verifyReconciler)));
  for (const side of SIDES) await verifySettingsOf(stores, side);
  for (const day of unlike) await verifyAsSent(stores, day);
  progress.clear();

  // A chain that was cut short or rewritten still verifies. Only a head saved from an earlier run reveals the change.
  for (const { chain, seq, hash } of earlier) {
    if ((await hashAt(stores, chain, seq)) !== hash)
      throw new Altered(`${chain}: record ${seq} is not the head that was kept`);
  }
  return { intact: unlike.length === 0, daysRebuilt, heads, rebuiltDifferently: orNone(unlike) };
}

async function hashAt(stores: Stores, chain: string, seq: number): Promise<string | undefined> {
  const fund = chain.slice(chain.indexOf('/') + 1);
  const side = SIDES.find((each) => chain === eventChainName(each, fund));
  if (!side && chain !== auditChainName(fund)) return undefined;
  const { db } = serviceStore<BookTables & Pick<ReconcilerTables, 'audit'>>(
    stores[side ? (`${side}-book` as const) : 'reconciler'],
  );
  const query = db
    .selectFrom(side ? 'event_blocks' : 'audit')
    .select('hash')
    .where('fund', '=', fund)
    .where('seq', '=', seq);
  return (await query.executeTakeFirst())?.hash;
}
