import type { InboxFile } from '../../../../contracts/inbox/inbox';
import { INBOX_STATUS_WORDS, problemLabel } from '../../../../contracts/wording/inbox';
import { labels, language, t } from '../../text/language';

export const statusLabel = labels(INBOX_STATUS_WORDS);

export const kindLabel = labels<NonNullable<InboxFile['kind']>>({
  valuation: ['Valuation table', '估值表'],
  cash: ['Cash statement', '资金对账单'],
  holdings: ['Holdings statement', '持仓对账单'],
  trades: ['Trade statement', '交易对账单'],
});

export const placedLabel = labels<NonNullable<InboxFile['use']>>({
  'take-on': ['The book starts from it. Its day is not reported.', '已据此建账，建账日不出核对结果。'],
  day: ["It is the book's day.", '已作为当日账簿。'],
  records: ['Its records are booked.', '其中的记录已入账。'],
  evidence: ['It is evidence against both books.', '已作为第三方凭证，与双方账簿核对。'],
});

export const effectLabel = labels<NonNullable<InboxFile['effect']>>({
  'take-on': ['Once approved, the book starts from it.', '批准后据此建账。'],
  day: ["Once approved, it is the book's day.", '批准后作为当日账簿。'],
  replaces: [
    'Once approved, it replaces what the book has for that day. A published NAV that changes is restated.',
    '批准后替换该日已有的账簿；已发布的净值如有变化，将被重述。',
  ],
});

export const sourceLabel = labels({
  '(folder)': ['Folder', '文件夹'],
  '(mail)': ['Mail', '邮件'],
});

/** The fields of the form that places a file by hand, by the command line's flag for each. */
export const optionLabel = labels({
  '--date': ['Date', '日期'],
  '--sheet': ['Worksheet', '工作表名称'],
  '--date-order': ['Order of dates', '日期顺序'],
  '--decimal-mark': ['Figures', '数字写法'],
  '--mapping': ['Saved mapping', '列映射'],
});

/** Why a file waits. Where a reader's message names a flag, this names the form's field. */
export const whyItWaits = ({ summary = '', summaryZh = '' }: InboxFile): string =>
  t(summary, summaryZh).replace(/ (--[a-z-]+)( ?)/g, (whole, flag: string, after: string) =>
    optionLabel.has(flag)
      ? t(` "Place by hand › ${optionLabel(flag)}"${after}`, `“手工入账 › ${optionLabel(flag)}”`)
      : whole,
  );

/** Accepting a code accepts every problem that has it, so all of them are named. */
export function problemsOf({ cause }: Partial<InboxFile>, code: string): string {
  const problems = cause?.code === 'problems' ? cause.problems.filter((each) => each.code === code) : [];
  const named = problems.length > 0 ? problems : [{ code, message: code }];
  return named.map((problem) => problemLabel(problem, language())).join(t('; ', '；'));
}
