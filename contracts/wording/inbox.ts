import type { InboxCause } from '../inbox/causes';
import type { InboxStatus } from '../inbox/inbox';
import type { UploadProblem } from '../reports/uploads';
import { type Language, type Pair, pick } from '../words';
import { explainFileMessage } from './file-messages';

export const INBOX_STATUS_WORDS: Record<InboxStatus, Pair> = {
  received: ['Received', '已收到'],
  'to-approve': ['Awaits a second person', '待复核'],
  waiting: ['Waiting', '待处理'],
  placed: ['Placed', '已入账'],
  opened: ['Opened', '已拆分'],
  duplicate: ['Sent before', '重复文件'],
  superseded: ['Superseded', '已被取代'],
  dismissed: ['Dismissed', '已忽略'],
};

export const INBOX_CAUSE_WORDS: Record<InboxCause['code'], Pair> = {
  unreadable: ['cannot be read', '无法读取'],
  'fund-unknown': ['unknown fund', '未知基金'],
  'fund-unnamed': ['names no fund', '未写明基金'],
  'fund-ambiguous': ['fits several funds', '对应多只基金'],
  'fund-conflict': ['code and name disagree', '代码与名称不符'],
  'account-unknown': ['unknown account', '未知账户'],
  'future-date': ['dated ahead', '日期未到'],
  'not-trading-day': ['not a trading day', '非交易日'],
  'before-take-on': ['not after take-on', '不晚于建账日'],
  'book-not-ready': ['the book is not ready', '账簿尚未就绪'],
  'older-version': ['an earlier version', '旧版本'],
  'two-versions': ['two versions at once', '同时收到两个版本'],
  problems: ['fails a check', '未通过检查'],
  'not-permitted': ['no access to the fund', '无权操作该基金'],
  'sender-unknown': ['unknown sender', '未知发件人'],
  'sender-ambiguous': ['could be of either side', '无法确定属于哪一方'],
  'sender-forged': ['sender may be forged', '发件人可能被冒用'],
  'mail-too-large': ['mail too large', '邮件过大'],
  'mail-link': ['a link in place of a file', '超大附件链接'],
  'mail-unreadable': ['mail cannot be read', '邮件无法读取'],
  'mail-unlisted': ['more mail than the list holds', '另有邮件未列出'],
  fault: ['a fault in Twinbook', '系统故障'],
};

/** Where a detail has no translation, the Chinese leads with the kind of problem. */
const PROBLEMS_ZH = new Map(
  Object.entries({
    'file-truncated': '文件不完整，请对方重新发送',
    'file-damaged': '文件已损坏，请对方重新发送',
    'file-encrypted': '文件已加密，请用密码打开后另存为不加密的副本',
    'file-empty': '文件为空',
    'file-unknown': '不是可识别的估值表或对账单',
    'file-too-large': '文件超过大小或数量上限，请拆分',
    'file-too-costly': '读取耗时或内存超过上限，请拆分',
    'value-invalid': '有无法识别的数值或日期',
    unbalanced: '文件与其自身的合计数不符',
    'page-missing': '对账单缺页',
    'classes-differ': '份额类别与基金条款不一致',
    'classes-incomplete': '未列出各类份额的净资产和份额',
    'no-terms': '该日没有生效的基金条款',
    'no-date': '文件未写明日期',
    'no-valuation-day': '该日不是交易日',
    'before-take-on': '日期不晚于建账日',
    'side-pocket': '含侧袋账户，只能按业务事件记账',
    'account-unknown': '该账户不是本基金的资金账户，请指定资金账户',
    'account-new': '账簿中没有该资金账户',
    'currency-differs': '币种与账簿不一致',
    'isin-only': '证券仅以 ISIN 列示，与账簿对应不上',
    'take-on-unbalanced': '各科目余额之和不等于净资产',
    'nothing-to-apply': '文件中没有带日期的记录或余额',
    'wrong-kind': '文件类型与用途不符',
  }),
);

function inChinese(code: string, detail: string): string {
  const translated = explainFileMessage(detail, 'zh');
  return translated === detail ? `${PROBLEMS_ZH.get(code) ?? '内容有问题'}（${detail}）` : translated;
}

export const problemLabel = ({ code, message }: Pick<UploadProblem, 'code' | 'message'>, language: Language): string =>
  pick([message, inChinese(code, message)], language);

const PROBLEMS_NAMED = 3;

function problemsIn(problems: readonly UploadProblem[]): Pair {
  const first = problems.slice(0, PROBLEMS_NAMED);
  const more = problems.length - first.length;
  return [
    `It cannot be applied: ${first.map(({ message }) => message).join('; ')}${more ? `; and ${more} more` : ''}.`,
    `无法入账：${first.map(({ code, message }) => inChinese(code, message)).join('；')}${more ? `；另有 ${more} 项` : ''}。`,
  ];
}

const namedIn = (cause: { fundName?: string; fundCode?: string; account?: string }) =>
  [cause.fundCode, cause.fundName, cause.account].filter(Boolean).join(' ');

function sentenceOf(cause: InboxCause): Pair {
  switch (cause.code) {
    case 'unreadable':
      return [`It cannot be read: ${cause.detail}.`, `无法读取：${inChinese(cause.problem, cause.detail)}。`];
    case 'fund-unknown': {
      const { similar } = cause;
      const [en, zh] = similar.length
        ? [` It may be ${similar.join(' or ')}.`, `可能是 ${similar.join(' 或 ')}。`]
        : ['', ''];
      return [
        `No fund is called "${namedIn(cause)}".${en} Add the fund, or place the file by hand.`,
        `没有名为“${namedIn(cause)}”的基金。${zh}请新增该基金，或手工指定。`,
      ];
    }
    case 'fund-unnamed':
      return ['The file names no fund or account. Place it by hand.', '文件未写明基金或账户，请手工指定。'];
    case 'fund-ambiguous':
      return [
        `"${namedIn(cause)}" fits several funds: ${cause.funds.join(', ')}. Place it by hand, or mend their names.`,
        `“${namedIn(cause)}”对应多只基金：${cause.funds.join('、')}。请手工指定，或修改基金名称。`,
      ];
    case 'fund-conflict':
      return [
        `Its code "${cause.fundCode}" is of ${cause.byCode.join(', ')}, but its name "${cause.fundName}" is of ${cause.byName.join(', ')}.`,
        `代码“${cause.fundCode}”属于 ${cause.byCode.join('、')}，名称“${cause.fundName}”却属于 ${cause.byName.join('、')}。`,
      ];
    case 'account-unknown':
      return [
        `No fund's terms have account "${cause.account}". Place it by hand, and have the account remembered.`,
        `各基金条款中均没有账户“${cause.account}”。请手工指定，并记住该账户。`,
      ];
    case 'future-date':
      return [
        `It is dated ${cause.date}, which has not come. It will be placed on that day.`,
        `文件日期 ${cause.date} 尚未到来，届时自动入账。`,
      ];
    case 'not-trading-day':
      return [`${cause.date} is not a trading day of the fund.`, `${cause.date} 不是该基金的交易日。`];
    case 'before-take-on':
      return [
        `It is dated ${cause.date}, and the book was taken on at ${cause.takeOn} by events or by hand. Only a person can replace that take-on.`,
        `文件日期为 ${cause.date}，而账簿已于 ${cause.takeOn} 通过业务事件或手工建账。如需重新建账，请手工指定。`,
      ];
    case 'book-not-ready':
      return [
        'The book has events, and has not yet said whether they take it on. The file is tried again by itself.',
        '账簿已收到业务事件，尚未确定是否据此建账。系统将自动重试。',
      ];
    case 'older-version':
      return [
        'These figures came before, and were since corrected or withdrawn. To return to them, place the file by hand.',
        '该版本此前已收到，其后已被更正或撤回。如确需恢复，请手工入账。',
      ];
    case 'two-versions':
      return [
        `It came with file ${cause.file}, another table of ${cause.date}, which was placed. If this one is right, place it by hand.`,
        `与文件 ${cause.file}（同为 ${cause.date} 的估值表，已入账）同时收到。如应以本文件为准，请手工入账。`,
      ];
    case 'problems':
      return problemsIn(cause.problems);
    case 'not-permitted':
      return [
        `${cause.user} sent or approved it, and has no access to its fund.`,
        `提交或复核该文件的 ${cause.user} 无权操作该基金。`,
      ];
    case 'sender-unknown':
      return [
        `${cause.sender} is not an allowed sender. If the file is genuine, place it by hand.`,
        `${cause.sender} 不在允许的发件人之列。如文件属实，请手工入账。`,
      ];
    case 'sender-ambiguous':
      return cause.author
        ? [
            `${cause.sender} forwarded it from ${cause.author}, who sends for the other side. Place it by hand, and say whose it is.`,
            `${cause.sender} 转发了另一方发件人 ${cause.author} 的邮件。请手工入账，并指明属于哪一方。`,
          ]
        : [
            `${cause.sender} is allowed for both sides. Place it by hand, and say whose it is.`,
            `${cause.sender} 同时列于双方的发件人名单。请手工入账，并指明属于哪一方。`,
          ];
    case 'sender-forged':
      return [
        `The mail says that it is from ${cause.sender}, and failed the check of that (DMARC). Ask the sender before you open or place it.`,
        `邮件自称来自 ${cause.sender}，但未通过发件人验证（DMARC）。打开或入账前，请先向对方核实。`,
      ];
    case 'mail-too-large':
      return [
        `The mail is over ${cause.mostMb} MB, and was not fetched. Save its files from the mailbox, and send them here.`,
        `邮件超过 ${cause.mostMb} MB，未收取。请到邮箱中下载附件，再在此上传。`,
      ];
    case 'mail-link':
      return [
        'The mail has a link in place of a file, and links are not followed. Download the file from the mail before the link expires, and send it here.',
        '邮件中的超大附件（云附件）只是链接，系统不会自动下载。请在链接过期前从邮件中下载，再在此上传。',
      ];
    case 'mail-unreadable':
      return [
        `The mail cannot be read: ${cause.detail}. Save its files from the mailbox, and send them here.`,
        `邮件无法读取（${cause.detail}）。请到邮箱中下载附件，再在此上传。`,
      ];
    case 'mail-unlisted':
      return [
        `Too many files wait because of their senders, so more mails are not listed: ${cause.count}, from ${cause.from} to ${cause.through}. They are in the mailbox.`,
        `因发件人问题待处理的文件过多，另有 ${cause.count} 封邮件（${cause.from} 至 ${cause.through}）未列出，请到邮箱中查看。`,
      ];
    case 'fault':
      return [
        `Twinbook failed on it, and will try again: ${cause.detail}.`,
        `处理时出错，将自动重试（${cause.detail}）。`,
      ];
  }
}

/** Why a file waits, and what to do. */
export const explainInboxCause = (cause: InboxCause, language: Language): string => pick(sentenceOf(cause), language);
