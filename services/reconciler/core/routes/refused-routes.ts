import { ADMINISTRATORS } from '../../../../contracts/api/access';
import type { App } from '../../../../shared/platform/http/app';
import { addRefusedRoutes } from '../../../../shared/platform/http/refused-routes';
import { lockFunds } from '../../../../shared/platform/store/fund-locks';
import { commonTables, serviceTables } from '../../../../shared/platform/store/retype';
import { fundTransaction, type Reconciler } from '../context/reconciler';

export function addRefusedMessageRoutes(app: App, reconciler: Reconciler): void {
  const feeds = reconciler.duties.flatMap(({ feed }) => feed ?? []);
  addRefusedRoutes(app, {
    path: '/v1/refused',
    tag: 'operations',
    senders: ADMINISTRATORS,
    store: commonTables(reconciler.store),
    async retry(tx, { topic, fund, body, origin }, user) {
      const feed = feeds.find((each) => each.topic === topic);
      if (!feed) return "it is not a book's message, and only the books should write to that topic";
      return feed.retry(fundTransaction(serviceTables(tx), reconciler, fund, user.name), body, origin);
    },
    async settle(tx, { fund }, change) {
      await lockFunds(tx, [fund]);
      await change();
      for (const feed of feeds) await feed.afterRefusalSettled(fundTransaction(serviceTables(tx), reconciler, fund));
    },
  });
}
