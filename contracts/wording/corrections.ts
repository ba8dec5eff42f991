import type { EventRemark } from '../books/corrections';
import { type Language, type Pair, pick } from '../words';

const REMARKS: Record<EventRemark['code'], (id: string, detail: string) => Pair> = {
  invalid: (id, detail) => [`Event ${id} cannot be booked: ${detail}.`, `事件 ${id} 无法入账：${detail}。`],
  'id-taken': (id) => [
    `The id ${id} is that of another event. Give the new one an id of its own, with "replaces".`,
    `编号 ${id} 已被另一事件占用。请为新事件另取编号，并注明其替代的事件。`,
  ],
  void: (id) => [
    `Event ${id} has been cancelled or replaced in the book, so it would have no effect. Give it a new id.`,
    `事件 ${id} 在账簿中已被撤销或替代，不会生效。请另取编号。`,
  ],
  'target-changed': (id, other) => [
    `What event ${id} corrects has been corrected already, by ${other}.`,
    `事件 ${id} 所更正的记录已被 ${other} 更正。`,
  ],
  'booked-already': (id, other) => [
    `The book has the record of event ${id} already, as ${other}.`,
    `事件 ${id} 的记录已入账，事件编号为 ${other}。`,
  ],
  overtaken: (id, other) => [
    `Event ${other} bears on the same as ${id}, and was in no closed day when this was asked for.`,
    `事件 ${other} 与 ${id} 涉及同一事项，且提交申请时尚未计入已日终的账簿。`,
  ],
  'target-missing': (id, other) => [
    `Event ${id} corrects ${other}, which the book does not have. That is voided if it ever comes.`,
    `事件 ${id} 所更正的 ${other} 不在账簿中；该事件日后到达时即作废。`,
  ],
};

export const explainRemark = ({ code, event, detail = '' }: Omit<EventRemark, 'message'>, language: Language) =>
  pick(REMARKS[code](event, detail), language);
