import type { ColumnMapping } from '../../../../contracts/files/read-options';
import { found } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import type { Db } from '../context/reconciler';
import { BODIES } from '../storage/bodies';

export async function savedMapping({ db }: Db, name: string): Promise<ColumnMapping> {
  const row = await db.selectFrom('mappings').select('body').where('name', '=', name).executeTakeFirst();
  return BODIES.mappings.body.read(
    found(row, `there is no column mapping ${quoted(name)}; save it with PUT /v1/mappings/{name}`).body,
  );
}
