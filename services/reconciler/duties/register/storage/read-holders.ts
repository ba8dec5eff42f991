import type { Holder } from '../../../../../contracts/duties/register';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { unpackText } from '../../../../../shared/platform/store/packing';
import type { Db } from '../../../core/context/reconciler';
import { holderShares } from '../rules/holder-share';
import { HOLDERS_A_PART } from './packed-register';
import { partsOf } from './snapshots';
import { holdersPart, type SnapshotRow, summaryColumn } from './tables';

interface HolderQuery {
  /** Only holders with a rank after this are read. */
  after: number;
  count: number;
  /** Part of a name, an identity number or an account. */
  text?: string;
}

/** Holders, the largest first. To keep a search fast, a part is parsed only if its text contains what is sought. */
export async function readHolders(db: Db, row: SnapshotRow, rules: Rules, query: HolderQuery): Promise<Holder[]> {
  const { after, count } = query;
  const text = (query.text ?? '').normalize('NFKC').toLowerCase();
  const shareOf = holderShares(summaryColumn.read(row.summary).units, rules, row.date);
  const holders: Holder[] = [];
  for await (const { seq, body } of partsOf(db, row, 'holders', Math.floor(after / HOLDERS_A_PART))) {
    const json = await unpackText(body);
    if (!json.toLowerCase().includes(JSON.stringify(text).slice(1, -1))) continue;
    for (const [index, holder] of holdersPart.read(json).entries()) {
      const rank = seq * HOLDERS_A_PART + index + 1;
      const searchable = [holder.name, holder.idNumber ?? '', ...holder.accounts];
      if (rank <= after || !searchable.some((each) => each.toLowerCase().includes(text))) continue;
      if (holders.push({ rank, ...holder, ...shareOf(holder.units) }) === count) return holders;
    }
  }
  return holders;
}
