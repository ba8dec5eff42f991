import type { ValuedPosition } from '../../../../contracts/books/book-views';
import { CHART } from '../../../../contracts/books/chart';
import type { ClosedDay, Definition } from '../../../../contracts/books/closed-day';
import type { Terms } from '../../../../contracts/terms/terms';
import { type Language, sourceWord, word } from '../../../../contracts/words';
import { draftDefinitions } from '../../../../shared/accounting/instruments/drafts';
import { journalOf } from '../../../../shared/accounting/ledger/entries';
import { ratesOf, valuedPositions, withCumulativeNav } from '../../../../shared/accounting/ledger/views';
import { type Column, figure, type Grid, gridOf, textOf } from '../../../../shared/formats/grids/grid';

const currencyColumn = (base: string): Column<{ currency?: string }> => [
  'Currency',
  '币种',
  (item) => item.currency ?? base,
];

const positionColumns = (base: string, language: Language): Column<ValuedPosition>[] => [
  ['Security', '证券', ({ security }) => security],
  ['Name', '名称', ({ instrument, inTable }) => instrument?.name ?? inTable?.name ?? ''],
  ["Table's account", '估值表科目', ({ inTable }) => inTable?.account ?? ''],
  ['Kind', '品种', ({ kind = 'share' }) => word(kind, language)],
  ['Issuer', '发行人', ({ instrument }) => instrument?.issuer ?? ''],
  ['Quantity', '数量', ({ quantity }) => figure(quantity)],
  ['Cost', '成本', ({ cost }) => figure(cost)],
  ['Market value', '市值', ({ marketValue }) => figure(marketValue)],
  ['Accrued interest', '应计利息', ({ interest }) => figure(interest)],
  ['In net assets', '计入净值', ({ carryingValue }) => figure(carryingValue)],
  ['Margin', '保证金', ({ margin }) => figure(margin)],
  ['Currency', '币种', ({ local }) => local?.currency ?? base],
  ['Local cost', '原币成本', ({ local }) => figure(local?.cost)],
  ['Local value', '原币市值', ({ local }) => figure(local?.marketValue)],
  ['Local interest', '原币应计利息', ({ local }) => figure(local?.interest)],
  ['Price', '价格', ({ close }) => figure(close?.quote ?? close?.price)],
  ['Price source', '价格来源', ({ close }) => sourceWord(close?.source ?? '', language)],
  ['Price date', '价格日期', ({ close }) => close?.date ?? ''],
  ['Priced off', '取价证券', ({ security, close }) => (close && close.security !== security ? close.security : '')],
  ['Side pocket', '侧袋账户', ({ pocket = '' }) => pocket],
];

function definitionColumns(definitions: readonly Definition[], language: Language): Column<Definition>[] {
  const fields = new Set(definitions.flatMap(({ origin: _, ...stated }) => Object.keys(stated)));
  return [...fields].map((field) => [
    word(field, 'en'),
    word(field, 'zh'),
    (definition) => {
      const value = Reflect.get(definition, field) ?? '';
      if (field === 'unknown' && value) return value.map((name: string) => word(name, language)).join(', ');
      return field === 'kind' ? word(value, language) : typeof value === 'string' ? value : JSON.stringify(value);
    },
  ]);
}

/** A column that no row fills is left out, so that a fund of shares is not shown the whole width of the others'. */
function trimmed({ rows, ...grid }: Grid): Grid {
  const used = rows[0]?.map((_, column) => rows.slice(1).some((row) => textOf(row[column] ?? '')));
  return { ...grid, rows: rows.map((row) => row.filter((_, column) => used?.[column])) };
}

/** All of one book's day, a table for each part that it has. */
export function bookGrids(day: ClosedDay, terms: Terms, language: Language): Grid[] {
  const { state, entitlements = [] } = day;
  const instruments = [...draftDefinitions(state, terms.currency), ...(state.instruments ?? [])];
  const currency = currencyColumn(terms.currency);
  const given = entitlements.flatMap(({ amounts, quantities, ...about }) =>
    [...amounts, ...quantities.map(({ security, quantity }) => ({ into: security, quantity }))].map((part) => ({
      ...{ amount: undefined, currency: '', payDate: '', into: '', quantity: undefined },
      ...about,
      ...part,
    })),
  );
  const lines = journalOf(day).flatMap(({ lines: own, ...entry }) => own.map((line) => ({ ...entry, ...line })));
  const grids = [
    gridOf(['Classes', '份额类别'], language, state.classes.map(withCumulativeNav), [
      ['Class', '份额类别', (value) => value.class],
      ['Net assets', '资产净值', ({ netAssets }) => figure(netAssets)],
      ['Units', '份额', ({ units }) => figure(units)],
      ['Unit NAV', '单位净值', ({ unitNav }) => figure(unitNav)],
      ['Cumulative NAV', '累计净值', ({ cumulativeNav }) => figure(cumulativeNav)],
      ['Distributable profit', '可供分配利润', ({ distributable }) => figure(distributable)],
      ['Income for 10,000 units', '每万份收益', ({ incomePer10k }) => figure(incomePer10k)],
      ['Seven-day yield', '七日年化收益率', ({ sevenDayYield }) => figure(sevenDayYield)],
      ['Deviation', '偏离度', ({ deviation }) => figure(deviation)],
      ['Currency of the NAVs', '净值币种', currency[2]],
    ]),
    gridOf(['Side pockets (not published)', '侧袋账户（不披露净值）'], language, state.pockets ?? [], [
      ['Side pocket', '侧袋账户', ({ pocket }) => pocket],
      ['Since', '启用日', ({ since }) => since],
      ['Securities', '证券', ({ securities }) => securities.join(' ')],
      ['Realised', '已变现未支付', ({ realised }) => figure(realised)],
      ['Net assets', '资产净值', ({ netAssets }) => figure(netAssets)],
    ]),
    gridOf(['Positions', '持仓'], language, valuedPositions(state, terms), positionColumns(terms.currency, language)),
    gridOf(['Cash', '资金'], language, state.cash, [
      ['Account', '账户', ({ account }) => account],
      ['Name', '名称', ({ inTable }) => inTable?.name ?? ''],
      ["Table's account", '估值表科目', ({ inTable }) => inTable?.account ?? ''],
      ['Kind', '类型', ({ inTable }) => (inTable?.term ? word('deposit', language) : '')],
      currency,
      ['Balance', '余额', ({ balance }) => figure(balance)],
      [`In ${terms.currency}`, `折 ${terms.currency}`, ({ value }) => figure(value)],
    ]),
    gridOf(['Sub-accounts', '明细科目'], language, state.subAccounts ?? [], [
      ['Account', '科目', ({ code }) => `${code} ${CHART.get(code)?.[language] ?? ''}`],
      ["Table's account", '估值表科目', ({ account = '' }) => account],
      ['Name', '名称', ({ detail }) => detail],
      ['Debit less credit', '借方减贷方', ({ balance }) => figure(balance)],
    ]),
    gridOf(['Dues', '待收付款项'], language, state.dues, [
      ['Kind', '类型', ({ kind }) => word(kind, language)],
      ['Ref', '编号', ({ ref = '' }) => ref],
      ['Due', '到期日', ({ settleDate = '' }) => settleDate],
      currency,
      ['Owed to the fund', '应收金额', ({ amount }) => figure(amount)],
    ]),
    gridOf(['Rates', '汇率'], language, ratesOf(state), [
      currency,
      ['Rate', '汇率', ({ rate }) => figure(rate)],
      ['For one dollar', '对美元汇率', ({ quote, perUsd }) => figure(perUsd ? quote : undefined)],
      ['Date', '日期', ({ date }) => date],
    ]),
    gridOf(['Entitlements', '权益'], language, given, [
      ['Security', '证券', ({ security }) => security],
      ['Kind', '类型', ({ kind }) => word(kind, language)],
      ['Held', '持有数量', ({ held }) => figure(held)],
      ['Amount', '金额', ({ amount }) => figure(amount)],
      currency,
      ['Pay date', '派发日', ({ payDate }) => payDate],
      ['Change in', '变动证券', ({ into }) => into],
      ['Quantity', '变动数量', ({ quantity }) => figure(quantity)],
    ]),
    gridOf(['Reference data', '证券基础信息'], language, instruments, definitionColumns(instruments, language)),
    gridOf(['Journal', '会计分录'], language, lines, [
      ['Entry', '分录', ({ kind }) => kind],
      ['Subject', '对象', ({ subject }) => subject],
      ['Account', '科目', ({ code }) => `${code} ${CHART.get(code)?.[language] ?? ''}`],
      ['Sub-account', '明细科目', ({ detail }) => detail],
      ['Debit less credit', '借方减贷方', ({ amount }) => figure(amount)],
      ['Currency', '币种', (line) => line.currency ?? ''],
      ['Local amount', '原币金额', ({ local }) => figure(local)],
      ['Event', '来源事件', ({ event }) => event],
    ]),
  ];
  return grids.filter(({ rows }) => rows.length > 1).map(trimmed);
}
