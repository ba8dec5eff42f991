import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import { linkPart, type RegisterSummary } from './packed-register';
import { partsOf } from './read-holders';
import { snapshotDigest } from './receive-register';
import { subjectOfRegister } from './standing';

/** Holds each snapshot, its holders and its original to the audit chain, which has been checked already. */
export async function verifyRegisters(reader: Db, fund: string): Promise<void> {
  const { db } = reader;
  const told = new Map<string, string>();
  const audit = db.selectFrom('audit').selectAll().where('fund', '=', fund).where('kind', '=', 'register.received');
  for (const { subject, detail } of await audit.execute()) {
    const { version, digest } = JSON.parse(detail);
    told.set(`${subject} version ${version}`, digest);
  }
  for (const row of await db.selectFrom('registers').selectAll().where('fund', '=', fund).execute()) {
    const name = `${subjectOfRegister(row.date)} version ${row.version}`;
    let parts = '';
    for (const kind of ['holders', 'original'] as const)
      for await (const part of partsOf(reader, row, kind)) parts = linkPart(parts, part);
    const intact =
      told.get(name) === snapshotDigest(row) && (JSON.parse(row.summary) as RegisterSummary).parts === parts;
    if (!intact) throw new Altered(`reconciler: ${name} of ${fund} is not as the audit chain records it`);
    told.delete(name);
  }
  for (const name of told.keys()) throw new Altered(`reconciler: ${name} of ${fund} is missing`);
}
