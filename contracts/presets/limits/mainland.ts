import type { Limit } from '../../terms/limits';
import * as common from './common';
import * as futures from './futures';
import * as issues from './issues';
import * as judgement from './judgement';

/** Items 3 to 16, which the flexible-mixed and theme-equity agreements number alike. */
export const mainlandItems = (item: (number: number) => string): Limit[] => [
  common.oneIssuer(item(3)),
  issues.managerSecurity(item(4)),
  issues.warrants(item(5)),
  issues.managerWarrant(item(6)),
  issues.warrantBuys(item(7)),
  issues.absOriginator(item(8)),
  issues.absTotal(item(9)),
  issues.absTranche(item(10)),
  issues.managerOriginator(item(11)),
  issues.absRating(item(12)),
  judgement.offerBids(item(13)),
  common.repoBalance(item(14)),
  common.repoTerm(item(14)),
  judgement.repoRollover(item(14)),
  common.leverage(item(15)),
  futures.longIndexFutures(item(16)),
  futures.futuresAndSecurities()(item(16)),
  futures.shortIndexFutures(item(16)),
  futures.indexFuturesOpened(item(16)),
];
