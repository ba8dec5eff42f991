import { type Language, type Pair, pick } from '../words';

/** Publications and compensation hold these in English. */
export const PUBLICATION_SENTENCES = {
  precedence: [
    "The custody agreement's rule that the manager's book prevails",
    '托管协议约定：双方无法达成一致时，以管理人的计算结果为准',
  ],
  tail: [
    "The custody agreement's rule that tail differences go the manager's way",
    '托管协议约定：尾差以管理人的计算结果为准',
  ],
  exempt: [
    'An error in exchange or clearing data, or force majeure, exempts both if they made reasonable checks.',
    '因交易所或登记结算数据错误、不可抗力造成的差错，双方已作合理检查的，均免除赔偿责任。',
  ],
  managerData: ["The manager's data was wrong, so the manager pays all.", '管理人提供的数据有误，由管理人全额承担。'],
  unconfirmed: [
    'The custodian did not confirm the figure, so the manager pays all.',
    '托管人未确认该数据，由管理人全额承担。',
  ],
  noFees: [
    "The two share in the ratio of their fees, which the terms do not give. Until they do, all is shown as the manager's.",
    '双方按管理费与托管费的比例分担，但条款未载明费率；补充之前，暂全部列为管理人承担。',
  ],
  confirmed: [
    'The custodian confirmed the figure, so the two share in the ratio of their fees.',
    '托管人已确认该数据，双方按管理费与托管费的比例分担。',
  ],
} as const satisfies Record<string, Pair>;

/** A clause that the terms word themselves is shown as it was written. */
export const publicationSentence = (text: string, language: Language): string =>
  pick(Object.values(PUBLICATION_SENTENCES).find(([en]) => en === text) ?? [text, text], language);
