import type { Role } from '../../../contracts/api/access';
import type { JournalEntry, Waiting } from '../../../contracts/books/closed-day';
import type { Approval } from '../../../contracts/casework/approvals';
import type { BreakStatus, TrackedBreak } from '../../../contracts/casework/breaks';
import type { FundState } from '../../../contracts/reports/fund-views';
import type { ErrorCause, Publication } from '../../../contracts/reports/publication';
import type { EvidenceVerdict } from '../../../contracts/reports/report';
import { ACT_NAMES } from '../../../contracts/wording/periods';
import { AREA_NAMES, LEVEL_NAMES, PASS_NAMES } from '../../../contracts/wording/report-names';
import { labels } from './language';

export const stateLabel = labels<FundState>({
  held: ['Held', '暂缓发布'],
  'cannot-publish': ['Cannot publish', '无法发布'],
  restated: ['Restated', '净值已重述'],
  repeated: ['May be booked twice', '疑似重复入账'],
  pending: ['Pending', '待处理'],
  'manager-prevailed': ['Manager prevailed', '以管理人为准'],
  'breaks-open': ['Breaks open', '差异未结'],
  'no-day': ['No day yet', '尚无估值日'],
  agreed: ['Agreed', '核对一致'],
});

export const levelLabel = labels(LEVEL_NAMES);

export const areaLabel = labels(AREA_NAMES);

export const breakStatusLabel = labels<BreakStatus>({
  open: ['Open', '未结'],
  accepted: ['Accepted', '已接受'],
  closed: ['Closed', '已了结'],
  corrected: ['Corrected', '已更正'],
});

export const reasonLabel = labels<NonNullable<TrackedBreak['reasonCode']>>({
  timing: ['Timing', '时间性差异'],
  'missing-record': ['Missing record', '记录缺失'],
  duplicate: ['Duplicate', '重复记录'],
  'wrong-figure': ['Wrong figure', '数据错误'],
  'price-source': ['Price source', '价格来源'],
  rounding: ['Rounding', '舍入差异'],
  method: ['Method', '核算方法'],
  other: ['Other', '其他'],
});

export const changeLabel = labels<Approval['change']['kind']>({
  correction: ['Correction', '更正'],
  'agree-price': ['Agree a price', '协商定价'],
  'end-agreed-price': ['End an agreed price', '终止协商价格'],
  match: ['Match by hand', '手工匹配'],
  'waive-register': ['Waive a holder register', '豁免持有人名册要求'],
  unmatch: ['Undo a match', '撤销匹配'],
  'declare-unresolvable': ['Declare unresolvable', '认定无法达成一致'],
  release: ['Release the NAV', '放行净值'],
  suspend: ['Suspend valuation', '暂停估值'],
  resume: ['Resume valuation', '恢复估值'],
  'attribute-error': ['Attribute the error', '认定差错原因'],
  'accept-rebuilt-book': ['Accept a rebuilt book as it is', '接受重建后的账簿'],
  'move-method': ['Move to another accounting method', '变更核算方法'],
  list: ['New list', '名单变更'],
  consent: ['Consent to a related-party deal', '同意关联交易'],
  ruling: ['Ruling on a breach', '超限认定'],
  'sign-off': ['Sign-off of manual checks', '人工核查签认'],
  authorisation: ['Authorisation notice', '授权通知'],
  instruction: ['Release or recall an instruction', '指令放行或退回'],
  terms: ['Change of terms', '条款变更'],
  upload: ['Upload', '文件上传'],
  'inbox-batch': ['Files for a book', '批量文件入账'],
  'inbox-file': ['Place a file by hand', '手工指定文件入账'],
  calendar: ['Change of calendar', '日历变更'],
});

export const approvalStatusLabel = labels<Approval['status']>({
  waiting: ['Waiting', '待复核'],
  approved: ['Approved', '已批准'],
  rejected: ['Rejected', '已驳回'],
  stale: ['Out of date', '依据已变'],
  lapsed: ['Lapsed', '已失效'],
  refused: ['Refused by the book', '账簿拒绝入账'],
});

export const basisLabel = labels<Publication['basis']>({
  agreed: ['Both books gave the same unit NAV', '双方单位净值一致'],
  tail: [
    "Only a tail difference parted the unit NAVs, so it went the manager's way",
    '单位净值仅有尾差，以管理人计算结果为准',
  ],
  deadline: ["The deadline passed, so the manager's book prevailed", '已到发布时限，以管理人账簿为准'],
  declared: ['Two people declared the difference unresolvable', '经双人认定无法达成一致，以管理人账簿为准'],
  released: ['Two people released a held NAV', '暂缓的净值经双人放行'],
});

export const causeLabel = labels<ErrorCause>({
  calculation: ['Calculation', '计算错误'],
  'manager-data': ["The manager's data", '管理人数据错误'],
  'market-data': ['Market data', '行情数据错误'],
  'force-majeure': ['Force majeure', '不可抗力'],
});

export const waitingLabel = labels<Waiting['code']>({
  terms: ['the terms do not cover its events', '条款未覆盖其事件'],
  'take-on': ['no take-on balances', '尚无建账余额'],
  'day-closed': ['the feed has not closed the day', '数据源尚未日终'],
  events: ['events are missing', '事件尚未到齐'],
  calendar: ['the calendar has ended', '交易日历已到期'],
  fault: ['stopped by a fault', '因故障停止'],
  'reference-data': ['reference data is missing or does not fit', '基础信息缺失或不符'],
  rate: ['an exchange rate is missing', '缺少汇率'],
  price: ['a price is missing', '缺少价格'],
  date: ['the date has not come', '业务日期未到'],
});

export const passLabel = labels(PASS_NAMES);

export const entryLabel = labels<JournalEntry['kind']>({
  'take-on': ['Take-on', '建账'],
  stated: ['As stated', '按估值表入账'],
  trade: ['Trade', '交易'],
  cash: ['Cash', '资金'],
  units: ['Units', '份额确认'],
  'cost-of-sales': ['Cost of sales', '结转成本'],
  valuation: ['Valuation', '估值'],
  'fee-accrual': ['Fee accrual', '计提费用'],
  interest: ['Interest', '计提利息'],
  'cash-interest': ['Interest on cash', '计提存款利息'],
  entitlement: ['Entitlement', '权益处理'],
  exchange: ['Exchange difference', '汇兑损益'],
  expense: ['Expense', '其他费用'],
  distribution: ['Distribution', '收益分配'],
  equalisation: ['Equalisation', '损益平准金'],
  netting: ['Netting', '申赎轧差'],
  reclassification: ['Reclassification', '重分类'],
  'side-pocket': ['Side pocket', '侧袋账户'],
});

export const roleLabel = labels<Role>({
  'read-only': ['Read only', '只读'],
  'manager-operator': ["Manager's operator", '管理人操作员'],
  'custodian-operator': ["Custodian's operator", '托管人操作员'],
  'manager-feed': ["Manager's feed", '管理人数据源'],
  'custodian-feed': ["Custodian's feed", '托管人数据源'],
  administrator: ['Administrator', '系统管理员'],
});

export const auditLabel = labels({
  'day.reconciled': ['Day reconciled', '完成对账'],
  'day.held': ['Day held', '暂缓发布'],
  'nav.published': ['NAV published', '发布净值'],
  'nav.restated': ['NAV restated', '重述净值'],
  'error.attributed': ['Cause of the error attributed', '认定差错原因'],
  'break.assign': ['Assigned', '指派'],
  'break.comment': ['Commented', '备注'],
  'break.reason': ['Reason set', '标注原因'],
  'break.accept': ['Accepted', '接受差异'],
  'break.reopen': ['Reopened', '重新打开'],
  'break.attach': ['Evidence attached', '上传凭证'],
  'break.continues': ['Continues an earlier break', '承接此前差异'],
  'break.acceptance-lapsed': ['Acceptance lapsed', '接受已失效'],
  'approval.requested': ['Approval asked for', '提交复核'],
  'approval.approved': ['Approved', '批准'],
  'approval.rejected': ['Rejected', '驳回'],
  'approval.refused': ['Refused by the book', '账簿拒绝入账'],
  'correction.queued': ['Correction on its way to the book', '更正已送交账簿'],
  'correction.answered': ['The book answered', '账簿已答复'],
  'approval.stale': ['Request out of date', '申请依据已变'],
  'decision.lapsed': ['Decision lapsed', '手工决定失效'],
  'decision.restored': ['Decision restored', '手工决定恢复'],
  'limits.checked': ['Limits checked', '完成投资监督'],
  'limit.breach': ['Breach recorded', '超限状态更新'],
  'limit.notice': ['Notice given', '托管人发出提示'],
  'limit.reply': ['Manager replied', '管理人回函'],
  'limit.report': ['Reported to the regulator', '报告监管机构'],
  'limit.ruling': ['Ruling made', '作出认定'],
  'price.agreed': ['Price agreed', '协商定价'],
  'price.ended': ['Agreed price ended', '终止协商价格'],
  'distribution.checked': ['Distribution checked', '检查收益分配'],
  'distribution.signed': ['Distribution signed off', '复核收益分配'],
  'distribution.dissented': ['Dissent from a distribution', '对收益分配提出异议'],
  'fee.accepted': ["A fee's problem accepted", '接受费用问题'],
  'statements.submitted': ACT_NAMES.submitted,
  'statements.signed': ACT_NAMES.signed,
  'statements.dissented': ACT_NAMES.dissented,
  'statements.prevailed': ACT_NAMES.prevailed,
  'register.called': ['Register called for', '要求提供名册'],
  'register.received': ['Register received', '收到持有人名册'],
  'register.checked': ['Register checked', '核对持有人名册'],
  'register.read': ['Register read', '查阅持有人名册'],
  'instruction.accepted': ['Instruction accepted', '指令已接受'],
  'instruction.kept': ['Instruction kept for funds', '指令待资金'],
  'instruction.suspended': ['Instruction suspended', '指令暂缓执行'],
  'instruction.refused': ['Instruction refused', '指令被拒绝'],
  'instruction.withdrawn': ['Instruction withdrawn', '指令已撤销'],
  'instruction.executed': ['Instruction executed', '指令已执行'],
  'instruction.paid': ['Payment found in the book', '付款已入账'],
  'instruction.unpaid': ['Payment gone from the book', '入账流水已撤销'],
  'notice.issued': ['Notice issued', '发出授权通知'],
  'notice.confirmed': ['Notice confirmed', '确认授权通知'],
  'instruction.redated': ['Dates counted again on the calendar', '按日历重新推算日期'],
  'receipt.held': ['Receipt held, as its reference is used', '到账编号重复，暂未计入'],
  'receipt.corrected': ['Receipt corrected', '更正日间到账'],
  'receipt.decided': ['Held receipt decided', '处理暂未计入的到账'],
  'receipt.advised': ['Receipt advised', '登记日间到账'],
  'inbox.placed': ['File placed by hand', '手工入账文件'],
  'inbox.retried': ['File tried again', '重试文件'],
  'inbox.dismissed': ['File dismissed', '忽略文件'],
  'terms.set': ['Terms set', '设置条款'],
  'calendar.set': ['Calendar set', '设置日历'],
  'calendar.confirmed': ['Provisional days confirmed', '确认暂定日历'],
  'repeats.accepted': ['Records found not to be repeats', '确认记录并非重复'],
  'user.set': ['User set', '设置用户'],
  'token.issued': ['Token issued', '签发令牌'],
  'token.revoked': ['Token revoked', '吊销令牌'],
});

export const sourceLabel = labels<EvidenceVerdict['source']>({
  bank: ['Bank', '银行'],
  depository: ['Depository', '登记结算机构'],
  broker: ['Broker', '券商'],
  count: ['Physical count', '实物盘点'],
});
