import type { Side } from '../../../contracts/primitives';
import type { CorrectingEntries, EntryLine } from '../../../contracts/reports/causes';
import { entryName } from '../../../contracts/wording/causes';
import { SIDES } from '../api/paths';
import { grouped, signed } from '../text/figures';
import { language, t, term } from '../text/language';
import { CopyButton } from '../ui/copy-button';
import { Table } from '../ui/table';

/** A table's own text stays one cell of text when it is pasted into a spreadsheet. */
const asCell = (text: string) => text.replace(/\p{Cc}/gu, ' ').replace(/^\s*[=+\-@"]/, "'$&");

function Entry({ side, lines }: { side: Side; lines: EntryLine[] }) {
  const heads = [
    t('Account', '科目代码'),
    t('Name', '科目名称'),
    t('Debit', '借方'),
    t('Credit', '贷方'),
    t('Quantity', '数量'),
  ];
  const countOf = ({ quantity, units }: EntryLine) => quantity ?? units ?? '';
  const rows = lines.map((line) => [
    asCell(line.account),
    asCell(entryName(line, language())),
    line.debit ?? '',
    line.credit ?? '',
    countOf(line),
  ]);
  return (
    <div className="entry">
      <div className="entry-head">
        <b>{t(`If the ${side} is wrong, it posts`, `若${term(side)}有误，调整分录`)}</b>
        <CopyButton
          label={t(`Copy the ${side}'s entry`, `复制${term(side)}调整分录`)}
          text={[heads, ...rows].map((cells) => `${cells.join('\t')}\n`).join('')}
        />
      </div>
      <Table
        rows={lines}
        columns={[
          [heads[0], ({ account }) => account, 'tight'],
          [heads[1], (line) => entryName(line, language())],
          [heads[2], ({ debit = '' }) => grouped(debit), 'figure'],
          [heads[3], ({ credit = '' }) => grouped(credit), 'figure'],
          lines.some(countOf) && [heads[4], (line) => countOf(line) && signed(countOf(line)), 'figure'],
        ]}
      />
    </div>
  );
}

export const hasEntries = (entries?: CorrectingEntries): entries is CorrectingEntries =>
  SIDES.some((side) => entries?.[side].length);

/** What each side would post to agree with the other. */
export const Entries = ({ entries }: { entries: CorrectingEntries }) => (
  <div className="entries">
    {SIDES.map((side) => (
      <Entry key={side} side={side} lines={entries[side]} />
    ))}
  </div>
);
