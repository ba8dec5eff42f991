import type { ColumnMapping } from '../../../contracts/files/read-options';

export type Field = Exclude<keyof ColumnMapping['columns'], 'fees'> | 'held' | 'face' | 'totalFees' | 'rate' | 'status';

/** The headers that name each field, best first, in the form that `labelOf` gives. */
export const HEADERS: Record<Field, string> = {
  date:
    '成交日期 交易日期 实际成交日期 tradedate 交易日 记账日期 入账日期 bookingdate postingdate transactiondate 发生日期 业务日期 ' +
    '持仓日期 日期 date asofdate asof positiondate statementdate entrydate executiondate postdate 记账日 会计日期 账务日期 委托日期 ' +
    'datetime 交易时间 成交时间 发生时间 记账时间 tradetime',
  settleDate: '交收日期 交割日期 结算日期 settledate settlementdate 交收日 清算日期 起息日 起息日期 valuedate',
  security:
    '证券代码 股票代码 基金代码 债券代码 合约代码 证券编码 security securitycode stockcode securityid symbol ticker ' +
    'instrument instrumentid 代码 code isin isincode stock 合约 证券 产品代码 seccode windcode tscode cusip sedol',
  name: '证券名称 证券简称 股票名称 股票简称 基金名称 债券名称 合约名称 securityname stockname instrumentname 名称 name',
  market: '交易市场 市场名称 市场 交易所名称 交易所 市场类别 交易类别 市场代码 market exchange venue',
  side: '买卖标志 买卖方向 买卖类别 买卖 操作 交易方向 委托方向 方向 side buysell bs action tradeside',
  business:
    '业务名称 业务类型 业务标志 业务类别 业务摘要 业务说明 交易类型 出入金类型 委托类别 成交类型 类型 交易类别 ' +
    'transactiontype tradetype type purpose activity',
  quantity:
    '成交数量 成交股数 成交量 交易数量 成交份额 发生数量 发生股数 数量 股数 quantity qty filledquantity ' +
    'tradequantity shares units volume nominal',
  held:
    '持仓数量 持有数量 证券数量 股票余额 证券余额 股份余额 当前持仓 库存数量 实际数量 实盘数量 盘点数量 持股数量 ' +
    '持有份额 参考持股 当前余额 总持仓 持仓 持仓量 position holding holdings quantityheld',
  face: '持有面额 持仓面额 债券面额 券面总额 面额 faceamount paramount',
  rate: '结算汇率 结算汇兑比率 汇率 settlementrate exchangerate fxrate',
  price:
    '成交价格 成交均价 成交价 交易价格 tradeprice executionprice price unitprice averageprice avgprice 价格 单价 均价 ' +
    '市价 最新价 当前价 现价 收盘价 参考市价 marketprice closeprice close',
  amount:
    '成交金额 成交额 grossamount gross grossvalue consideration tradeamount principal 交易金额 金额 amount transactionamount',
  totalFees: '总费用 费用合计 合计费用 费用总计 税费合计 交易费用合计 totalfees totalfee totalcharges',
  interest: '应计利息 债券利息 国债利息 accruedinterest',
  net: '记账金额 billingamount bookedamount 发生金额 清算金额 资金发生数 资金发生额 发生额 收付金额 结算金额 交收金额 变动金额 实际收付 净额 netamount net netcash cashamount settlementamount',
  moneyIn:
    '记账金额收入 记账金额贷 收入金额 收入 交易金额收入 发生额收入 金额收入 发生额贷 交易金额贷 金额贷 收方金额 收方 贷方发生金额 入金 收款金额 汇入金额 入账金额 转入 存入金额 存款金额 存入 转入金额 贷方发生额 贷方金额 贷方 credit credits creditamount moneyin paidin deposit deposits depositamount amountin receipts inflow',
  moneyOut:
    '记账金额支出 记账金额借 支出金额 支出 交易金额支出 发生额支出 金额支出 发生额借 交易金额借 金额借 付方金额 付方 借方发生金额 出金 取出金额 取出 取款金额 付款金额 汇出金额 出账金额 转出 支取金额 支取 转出金额 借方发生额 借方金额 借方 debit debits debitamount moneyout paidout withdrawal withdrawals withdrawalamount amountout payments outflow',
  direction:
    '借贷标志 借贷方向 借贷标识 借贷 收支方向 收支标志 收支类型 收支 收付标志 收付款标志 收付款方向 收付类型 收支标识 借贷类型 收付方向 收付 借贷标记 借贷别 进出标志 出入账标志 资金方向 dc cd drcr crdr debitcredit creditdebit direction',
  balance:
    '资金本次余额 资金余额 账户余额 交易后余额 本次余额 剩余金额 后资金额 本次资金余额 帐户余额 联机余额 账面余额 交易余额 当前资金余额 余额 balance ledgerbalance bookbalance accountbalance balanceafter runningbalance closingbalance',
  cost: '持仓成本 成本金额 买入成本 总成本 成本 cost bookcost totalcost costbasis',
  marketValue: '最新市值 证券市值 参考市值 持仓市值 股票市值 市值 marketvalue',
  ref: '成交编号 成交号 成交序号 交易流水号 流水号 业务流水号 银行流水号 交易编号 凭证号 ref reference tradeid traderef tradereference transactionid executionid id',
  orderRef: '委托编号 合同编号 合同号 委托号 合同序号 委托序号 申报编号 订单号 orderref orderid orderno ordernumber',
  account:
    '资金账号 资金帐号 资金账户 银行账号 本方账号 本方账户 交易账号 查询账号 客户账号 账号 帐号 账户 account accountnumber accountno accountid iban 证券账户 证券账号',
  currency:
    '记账币种 账户币种 billingcurrency balancecurrency accountcurrency 结算币种 币种 币别 货币 货币代码 货币名称 currency ccy ' +
    '交易币种 交易货币 transactioncurrency',
  status: '交易状态 成交状态 处理状态 状态说明 状态 status',
  narrative: '摘要 交易摘要 交易用途 用途 附言 备注 说明 narrative description details memo remarks remark note notes',
};

/** Headers of the fees that add up to a trade's cost. */
export const FEE =
  /^([\p{Script=Han}]{0,8}(费|费用|佣金|印花税|风险金|风险基金)|(other|transfer|exchange|clearing|regulatory|broker)?(fees?|charges?)|commissions?|comm|brokerage|stamp(duty|tax)|tax(es)?|levy)$/u;

/** A broker's commission is often shown whole and again in these parts. */
export const COMMISSION = /^(手续费|佣金|总佣金|毛佣金|标准佣金|交易佣金)$/;
export const COMMISSION_PART = /^(净佣金|净手续费|实收佣金|(交易)?规费|经手费|证管费|一级.*)$/;

/** A header that only a list of trades has. */
export const TRADING = /成交|买卖|^trade|execution/;

/** A unit such as thousands. Ignoring it would make every figure of the column wrong. */
export const SCALED = /[万千亿手]|000|thousand|million|lots?\b/;

/** A futures broker counts in lots, and a lot is one contract. A lot of shares is a hundred, so it is not read. */
export const LOTS = /^(手数|成交手数|lots)$/;
export const CONTRACT = /^(合约|合约代码|instrument|instrumentid|contract)$/;

/** Headers of a futures statement's other parts, which list its trades again or value what is open. */
export const FUTURES_SCHEDULE = /^(开仓价|昨结算价?|今结算价?|买持仓?|行权.+|是否行权|交割(价|手数|货款))$/;
