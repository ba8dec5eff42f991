import { InputError } from '../../../shared/base/input-error';
import { canBeResent, lossRows, placesLost } from '../../../shared/platform/bus/losses';
import type { CommonTables } from '../../../shared/platform/store/common-tables';
import type { Store } from '../../../shared/platform/store/store';
import { DATABASE_SCHEMES, VariableReader } from '../../server/environment';
import { openDatabase } from '../../server/stores';
import { withStores } from './all-stores';

/** In a cluster it needs only one service's database, because neither side has access to the other's book. */
export async function acceptLoss(topic: string, { data }: { data?: string }): Promise<void> {
  if (data !== undefined) return withStores({ data }, 'write', (stores) => acceptIn(Object.values(stores), topic));
  const read = new VariableReader(process.env);
  const url = read.url('DATABASE_URL', ...DATABASE_SCHEMES) ?? read.required('DATABASE_URL', 'unless --data is given');
  const store = await openDatabase(url);
  await acceptIn([store], topic).finally(() => store.close());
}

async function acceptIn(stores: Store<CommonTables>[], topic: string): Promise<void> {
  const others: string[] = [];
  for (const store of stores) {
    const rows = (await lossRows(store).execute()).filter((row) => !canBeResent(row.topic));
    others.push(...rows.map((row) => row.topic));
    if (!others.includes(topic)) continue;
    const accepted = await store.transaction(({ db }) =>
      db
        .updateTable('offsets')
        .set({ loss_accepted_at: Date.now() })
        .where('topic', '=', topic)
        .where('lost_from', 'is not', null)
        .returningAll()
        .execute(),
    );
    console.log(`Accepted the loss on ${topic}: ${placesLost(accepted)}.`);
    console.log('The service goes on once it has read all that the topic holds now.');
    return;
  }
  const hint = others.length > 0 ? `; ${[...new Set(others)].join(' and ')} has` : '';
  throw new InputError('no-loss', `by this database, ${topic} has lost nothing that needs accepting${hint}`);
}
