import { manual } from './common';

// Checks that several agreements share, and that need a person's judgement because the books cannot show them.

export const offerBids = manual('offer-bids', [
  "A bid in a share offer is within the fund's total assets and the shares on offer",
  '新股申报金额不超总资产，数量不超发行量',
]);

export const repoRollover = manual('repo-rollover', ['No interbank repo is rolled over', '银行间回购不展期']);

export const repoCollateral = manual('repo-collateral', [
  "Collateral taken from a private product in a reverse repo is within the fund's scope",
  '与私募类产品逆回购所收押品须在投资范围内',
]);

export const otherLimits = manual('other-limits', [
  'Any further limit in the law or the fund contract, and changes to these',
  '法规或基金合同的其余限制及其变动',
]);

export const prohibitedActs = manual('prohibited-acts', [
  'No underwriting, improper loans or guarantees, unlimited liability, funding of either party or market abuse',
  '无承销、违规借贷担保、无限责任投资、向双方出资或不正当交易',
]);

export const lockedSecurities = manual('locked-securities', [
  "Locked-up securities are eligible, and within the manager's own approved policy and quota",
  '流通受限证券合格，且符合管理人已批准的制度与额度',
]);

export const smePolicy = manual('sme-policy', [
  "Private SME bonds follow the manager's approved risk policy",
  '中小企业私募债符合管理人已批准的风控制度',
]);

export const notePolicy = manual('mtn-policy', [
  "Medium-term notes follow the fund contract's fixed-income limits and the manager's policy",
  '中票符合合同的固收限制及管理人制度',
]);
