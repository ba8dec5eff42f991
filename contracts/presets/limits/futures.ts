import type { Filter } from '../../terms/limits';
import { BONDS, capped, kinds, limit, SECURITIES, SHARES } from './common';

const INDEX = kinds('index-future');
const TREASURY = kinds('treasury-future');
const long = (filter: Filter): Filter => ({ ...filter, side: 'long' });
const short = (filter: Filter): Filter => ({ ...filter, side: 'short' });

export const longIndexFutures = limit(
  'long-index-futures',
  ['Long index futures at most 10% of net assets', '股指期货多头 ≤ 净资产 10%'],
  capped(long(INDEX), '0.10'),
);

export const longTreasuryFutures = limit(
  'long-treasury-futures',
  ['Long treasury futures at most 15% of net assets', '国债期货多头 ≤ 净资产 15%'],
  capped(long(TREASURY), '0.15'),
);

export const futuresAndSecurities = (only: { whileHolding?: Filter } = {}) =>
  limit(
    'futures-and-securities',
    ['Long futures and securities together at most 95% of net assets', '期货多头加有价证券 ≤ 净资产 95%'],
    {
      shape: 'ratio',
      sum: [{ holdings: long(kinds('index-future', 'treasury-future')) }, { holdings: SECURITIES }],
      of: 'net-assets',
      max: '0.95',
      ...only,
    },
  );

export const shortIndexFutures = limit(
  'short-index-futures',
  ['Short index futures at most 20% of the shares held', '股指期货空头 ≤ 股票市值 20%'],
  { shape: 'ratio', sum: [{ holdings: short(INDEX) }], against: [{ holdings: SHARES }], max: '0.20' },
);

export const shortTreasuryFutures = limit(
  'short-treasury-futures',
  ['Short treasury futures at most 30% of the bonds held', '国债期货空头 ≤ 债券市值 30%'],
  { shape: 'ratio', sum: [{ holdings: short(TREASURY) }], against: [{ holdings: BONDS }], max: '0.30' },
);

export const indexFuturesOpened = limit(
  'index-futures-opened',
  ['Index futures opened in a day at most 20% of the previous net assets', '单日股指期货开仓 ≤ 前一日净资产 20%'],
  { shape: 'dealing', trades: INDEX, count: 'opening', max: '0.20' },
);

export const treasuryFuturesOpened = limit(
  'treasury-futures-opened',
  ['Treasury futures opened in a day at most 30% of the previous net assets', '单日国债期货开仓 ≤ 前一日净资产 30%'],
  { shape: 'dealing', trades: TREASURY, count: 'opening', max: '0.30' },
);

export const netEquity = (min: string) =>
  limit(
    'net-equity',
    ['Shares and index futures, netted, within the range set for shares', '股票与股指期货轧差后仍在股票仓位区间内'],
    {
      shape: 'ratio',
      sum: [{ holdings: SHARES }, { holdings: INDEX, measure: 'net' }],
      of: 'total-assets',
      min,
      max: '0.95',
      whileHolding: INDEX,
    },
  );
