import type { Break } from '../reports/report';
import { figureOfBreak } from '../reports/stated-figures';
import type { ExpectedAccrual, Trend } from '../reports/yesterday';
import { grouped, type Language, type Pair, pick, word } from '../words';
import { asPercent, shownFigure } from './stated-figures';

export const TREND_NAMES: Record<Trend['status'], Pair> = {
  new: ['New today', '今日新增'],
  unchanged: ['Carried over', '前日遗留'],
  grown: ['Grown', '差异扩大'],
  shrunk: ['Shrunk', '差异缩小'],
  changed: ['Changed', '差异有变'],
  carried: ['Carried over', '前日遗留'],
};

const MEASURES: Record<Trend['measure'], Pair> = {
  quantity: [' in quantity', '数量'],
  units: [' in units', '份额'],
  cost: [' in cost', '成本'],
  amount: ['', ''],
  figure: ['', ''],
};

/** Whether a root is new or carried over, as a sentence. Empty if the day before is not known. */
export function explainTrend(item: Pick<Break, 'area' | 'key' | 'trend'>, language: Language): string {
  if (!item.trend) return '';
  const { status, since, previousDate, measure, change = '', before = '' } = item.trend;
  const figure = figureOfBreak(item);
  const shown = (value: string) => (figure ? shownFigure(figure, value) : grouped(value));
  const [en, zh] = MEASURES[measure];
  const moved = (verb: string, chinese: string): Pair => [
    `Open since ${since}, and ${verb} by ${shown(change)}${en} from ${shown(before.replace('-', ''))} on ${previousDate}.`,
    `自 ${since} 起存在，${zh}差额较 ${previousDate} 的 ${shown(before.replace('-', ''))} ${chinese} ${shown(change)}。`,
  ];
  const sentences: Record<Trend['status'], Pair> = {
    new: [`New since ${previousDate}.`, `${previousDate} 尚无此差异。`],
    unchanged: [`Carried over, unchanged since ${since}.`, `自 ${since} 起未变。`],
    grown: moved('grown', '扩大'),
    shrunk: moved('shrunk', '缩小'),
    changed: [
      `Open since ${since}, but not the same as on ${previousDate}.`,
      `自 ${since} 起存在，但与 ${previousDate} 的差异不同。`,
    ],
    carried: [`Carried over from ${since}.`, `自 ${since} 起存在。`],
  };
  return pick(sentences[status], language);
}

/** A break's sentence, and after it whether it is new. */
export const withTrend = (sentence: string, item: Pick<Break, 'area' | 'key' | 'trend'>, language: Language): string =>
  item.trend ? sentence + pick([' ', ''], language) + explainTrend(item, language) : sentence;

/** The verdict alone, for a label. */
export function expectedName({ side, basis }: Pick<ExpectedAccrual, 'side' | 'basis'>, language: Language): string {
  const [en, zh] =
    side === 'both' ? ['Both', '双方均'] : [`The ${side}`, side === 'neither' ? '双方均不' : word(side, 'zh')];
  if (basis === 'pace') return pick([`${en} kept the pace`, `${zh}与前日计提一致`], language);
  return pick([`${side === 'neither' ? 'Neither' : en} accrued by the terms`, `${zh}符合条款`], language);
}

export function explainExpected(item: ExpectedAccrual, language: Language): string {
  const { side, basis, after, through, days, rate, paid, estimated } = item;
  const first = side === 'custodian' ? side : 'manager';
  const second = first === 'manager' ? 'custodian' : 'manager';
  const [one, other] = [word(first, language), word(second, language)];
  const [ours, theirs] = [grouped(item.accrued[first]), grouped(item.accrued[second])];
  const [due, otherDue] = [grouped(item.expected[first]), grouped(item.expected[second])];
  const span: Pair =
    days === 1
      ? [`for ${through}`, `${through} 当日`]
      : [`for the ${days} days after ${after}`, `${after} 之后的 ${days} 天`];
  const lead: Pair =
    basis === 'pace'
      ? [`At the daily pace of ${after}`, `按 ${after} 的日计提水平`]
      : [
          `By the terms${rate ? ` (${asPercent(rate)} a year)` : ''}`,
          `按条款${rate ? `（年率 ${asPercent(rate)}）` : ''}`,
        ];
  const own: Pair =
    due === otherDue ? ['', ''] : [` (${otherDue} on the ${other}'s figures)`, `（按${other}数据为 ${otherDue}）`];
  const verdicts: Record<ExpectedAccrual['side'], Pair> = {
    manager: oneSide(),
    custodian: oneSide(),
    both: [
      "Both have accrued that, so the difference comes from earlier days' figures",
      '双方均已照此计提，差异源于此前的数据',
    ],
    neither: [
      `Neither has that: the ${one} has accrued ${ours} and the ${other} ${theirs}`,
      `双方均不符：${one}计提 ${ours}，${other}计提 ${theirs}`,
    ],
  };
  function oneSide(): Pair {
    return basis === 'pace'
      ? [
          `The ${one} kept that pace with ${ours}, and the ${other} accrued ${theirs}; the terms were not checked`,
          `${one}计提 ${ours}，与此一致，${other}计提 ${theirs}；未按条款核对`,
        ]
      : [
          `The ${one} has the expected accrual with ${ours}, and the ${other} has accrued ${theirs}`,
          `${one}计提 ${ours}，符合条款，${other}计提 ${theirs}`,
        ];
  }
  const allowing: Pair = paid
    ? [`, after a payment of ${grouped(paid)}`, `（已考虑期间支付的 ${grouped(paid)}）`]
    : ['', ''];
  return pick(
    [
      `${lead[0]}, the accrual ${span[0]} is ${estimated ? 'about ' : ''}${due}${own[0]}. ${verdicts[side][0]}${allowing[0]}.`,
      `${lead[1]}，${span[1]}应计提${estimated ? '约' : ''} ${due}${own[1]}。${verdicts[side][1]}${allowing[1]}。`,
    ],
    language,
  );
}
