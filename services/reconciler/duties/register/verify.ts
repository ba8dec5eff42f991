import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import { entriesOf } from '../../core/storage/audit';
import { subjectOfRegister } from './storage/audit';
import { linkPart } from './storage/packed-register';
import { partsOf, snapshotDigest } from './storage/snapshots';
import { summaryColumn } from './storage/tables';

/** Checks that each snapshot on the audit chain is stored unaltered, with its holders and its original file. */
export async function verifyRegisters(reader: Db, fund: string): Promise<void> {
  const { db } = reader;
  const recorded = new Map<string, string>();
  for (const { subject, detail } of await entriesOf(reader, { fund }, 'register.received'))
    recorded.set(`${subject} version ${detail.version}`, detail.digest);
  for (const row of await db.selectFrom('registers').selectAll().where('fund', '=', fund).execute()) {
    const name = `${subjectOfRegister(row.date)} version ${row.version}`;
    let parts = '';
    for (const kind of ['holders', 'original'] as const)
      for await (const part of partsOf(reader, row, kind)) parts = linkPart(parts, part);
    const intact = recorded.get(name) === snapshotDigest(row) && summaryColumn.read(row.summary).parts === parts;
    if (!intact) throw new Altered(`reconciler: ${name} of ${fund} is not as the audit chain records it`);
    recorded.delete(name);
  }
  for (const name of recorded.keys()) throw new Altered(`reconciler: ${name} of ${fund} is missing`);
}
