import type { FeeLine } from '../../../../../contracts/duties/fees';
import { SIDES } from '../../../../../contracts/primitives';
import { doubtNote } from '../../../../../contracts/wording/calendar-doubt';
import {
  AGREEMENT_NAMES,
  explainFeeProblem,
  FEE_NAMES,
  FEE_PARTS,
  FEE_STATUS_NAMES,
} from '../../../../../contracts/wording/periods';
import { type Language, type Pair, pick, word } from '../../../../../contracts/words';
import { type Column, figure, type Grid, headerOf, rowOf } from '../../../../../shared/formats/grids/grid';

const FIGURES = [
  ...FEE_PARTS,
  ['payable', 'Payable', '应付'],
  ['paid', 'Paid', '已付'],
  ['outstanding', 'Outstanding', '未付'],
] as const;

export function feeGrid(lines: readonly FeeLine[], language: Language): Grid {
  const say = (pair: Pair) => pick(pair, language);
  const columns: Column<FeeLine>[] = [
    ['Period', '期间', ({ period }) => period],
    ['Fee', '费用', ({ fee }) => say(FEE_NAMES[fee])],
    ['Class', '份额类别', (line) => line.class ?? ''],
    ['Annual rates', '年费率', ({ rates }) => rates.join(' ')],
    ['Instruct by', '指令截止日', ({ instructBy = '' }) => instructBy],
    ['Pay by', '支付截止日', ({ payBy }) => payBy],
    ['Amounts', '金额核对', ({ agreement }) => say(AGREEMENT_NAMES[agreement])],
    ['Status', '状态', ({ status }) => say(FEE_STATUS_NAMES[status])],
    ...FIGURES.flatMap(([key, en, zh]) =>
      SIDES.map(
        (side): Column<FeeLine> => [`${en}: ${side}`, `${zh}：${word(side, 'zh')}`, (line) => figure(line[side][key])],
      ),
    ),
    ['Problems', '问题', ({ problems }) => problems.map((each) => say(explainFeeProblem(each, each.amount))).join(' ')],
    ['Accepted', '接受', ({ accepted }) => (accepted ? `${accepted.at} ${accepted.by} ${accepted.reason}` : '')],
  ];
  // A column of its own, so that the dates stay dates.
  const doubtsOf = ({ instructBy, instructByDoubt, payBy, payByDoubt }: FeeLine) =>
    [
      instructByDoubt && instructBy + doubtNote(instructByDoubt, language),
      payByDoubt && payBy + doubtNote(payByDoubt, language),
    ]
      .filter(Boolean)
      .join(' ');
  if (lines.some(doubtsOf)) columns.push(['Dates that may move', '可能变动的日期', doubtsOf]);
  const rows = [headerOf(columns, language), ...lines.map((line) => rowOf(columns, line))];
  return { name: say(['Fees', '费用支付']), header: 0, rows };
}
