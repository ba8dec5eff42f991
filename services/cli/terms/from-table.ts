import { draftTerms } from '../../../shared/accounting/terms/draft-terms';
import { presetNamed } from '../../../shared/accounting/terms/presets';
import { orderBy } from '../../../shared/base/collections';
import { InputError, quoted } from '../../../shared/base/input-error';
import { sameFund, subjectOf } from '../../reconciler/engine/tables/subjects';
import { type ReadFlags, readOptionsOf, readStatementFile } from '../io/statement-files';
import { commentedDraft } from './init';

export interface FromTableFlags extends ReadFlags {
  from: string;
  fund: string;
  preset?: string;
  json?: boolean;
}

/** The text of terms drafted from a table, and what the user must be told beside it. */
export async function termsFromTable(flags: FromTableFlags): Promise<{ text: string; notices: string[] }> {
  const { from, fund, json } = flags;
  const { statements, notes } = await readStatementFile(from, await readOptionsOf(flags));
  const tables = statements.filter((statement) => statement.kind === 'valuation').sort(orderBy(({ date }) => date));
  const table = tables.at(-1);
  if (!table) {
    const holds = statements[0] ? `, but a statement of ${statements[0].kind}` : '';
    throw new InputError('not-a-table', `${from}: it is no valuation table${holds}`);
  }
  const other = tables.find((each) => sameFund(each, table) === false);
  if (other) {
    const names = [other, table].map((each) => quoted(subjectOf(each))).join(' and ');
    throw new InputError('several-funds', `${from}: it has tables of ${names}; choose one with --sheet`);
  }
  const preset = flags.preset === undefined ? undefined : presetNamed(flags.preset);
  const draft = draftTerms(table, fund, preset);
  return {
    text: json ? `${JSON.stringify(draft.terms, null, 2)}\n` : commentedDraft(draft, preset),
    notices: [
      ...notes.filter(({ level }) => level === 'warning').map(({ message }) => `${from}: ${message}`),
      ...draft.notes.flatMap(({ summary, summaryZh }) => [summary, summaryZh]),
    ],
  };
}
