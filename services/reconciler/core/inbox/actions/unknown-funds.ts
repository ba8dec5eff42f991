import type { UnknownFund } from '../../../../../contracts/inbox/inbox';
import { Name, SIDES } from '../../../../../contracts/primitives';
import { draftTerms } from '../../../../../shared/accounting/terms/draft-terms';
import { must, orderBy, sortedUnion } from '../../../../../shared/base/collections';
import { InputError } from '../../../../../shared/base/input-error';
import { fits } from '../../../../../shared/base/schema';
import { normalised } from '../../../engine/tables/subjects';
import type { Db } from '../../context/reconciler';
import { NO_FUND } from '../../schema/tables';
import { groupTables } from '../rules/group-tables';
import { causeOf, inboxFiles, keptReading, subjectOf } from '../storage/files';
import { printable } from '../storage/receive';

async function draftFrom(db: Db, file: number, fund: string, names: string[]) {
  const [table] = (await keptReading(db, file))?.statements ?? [];
  if (table?.kind !== 'valuation') return { notes: [] };
  try {
    const { terms, notes } = draftTerms(table, fund);
    const bankName = table.cash[terms.cashAccounts?.findIndex(({ account }) => account === 'bank') ?? -1]?.name;
    const otherNames = names.filter((name) => name !== fund && name !== terms.name && fits(Name, name));
    return { terms: { ...terms, otherNames: otherNames.length > 0 ? otherNames : undefined }, notes, bankName };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const summary = `No terms can be drafted from its table: ${error.message}.`;
    return { notes: [{ summary, summaryZh: `无法根据估值表草拟条款（${error.message}）。` }] };
  }
}

/** The funds that waiting tables name and no terms do, each with terms drafted from its manager's latest table. */
export async function unknownFunds(db: Db): Promise<UnknownFund[]> {
  const waiting = await inboxFiles(db)
    .where('status', '=', 'waiting')
    .where('fund', '=', NO_FUND)
    .orderBy('id')
    .execute();
  const unknown = waiting.flatMap((row) => {
    const cause = causeOf(row);
    if (cause?.code !== 'fund-unknown') return [];
    return { ...subjectOf(row), id: row.id, side: row.side, date: row.date ?? '', similar: cause.similar };
  });
  const funds: UnknownFund[] = [];
  for (const { tables, codes } of groupTables(unknown)) {
    const bestFirst = tables
      .toSorted(
        orderBy(
          ({ side }) => side,
          ({ date }) => date,
        ),
      )
      .reverse();
    const own = bestFirst.flatMap(({ fundCode }) => (fundCode && codes.has(normalised(fundCode)) ? fundCode : []));
    const names = [...new Set([...own, ...bestFirst.flatMap(({ fundName }) => fundName ?? [])])];
    const best = must(bestFirst[0], 'a table');
    const fund = printable(names[0] ?? best.fundCode ?? '');
    const dates = sortedUnion(tables.map(({ date }) => date));
    const draft = await draftFrom(db, best.id, fund, names);
    funds.push({
      fund,
      names,
      sides: SIDES.filter((side) => tables.some((table) => table.side === side)),
      files: tables.map(({ id }) => id),
      from: must(dates[0], 'a date'),
      through: must(dates.at(-1), 'a date'),
      similar: sortedUnion(...tables.map(({ similar }) => similar)),
      ...draft,
    });
  }
  return funds.sort(orderBy(({ fund }) => fund));
}
