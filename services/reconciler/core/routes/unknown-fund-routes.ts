import { ADMINISTRATORS, READERS } from '../../../../contracts/api/access';
import { listOf } from '../../../../contracts/api/api';
import { FundsAdded, FundsToAdd, UnknownFund } from '../../../../contracts/inbox/inbox';
import type { Terms } from '../../../../contracts/terms/terms';
import { parseTerms } from '../../../../shared/accounting/terms/parse-terms';
import { indexBy } from '../../../../shared/base/collections';
import { conflict, found } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { requireDistinct } from '../../../../shared/base/schema';
import type { App } from '../../../../shared/platform/http/app';
import { getSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Db, FundTransaction, Reconciler } from '../context/reconciler';
import { unknownFunds } from '../inbox/actions/unknown-funds';
import { setTerms } from '../settings/terms-change';
import { actOnFunds } from './act';

const MOST_BYTES = 32 * 1024 * 1024;

async function termsToAdd(db: Db, { funds, terms }: FundsToAdd): Promise<Terms[]> {
  if (terms && !funds) return terms;
  const unknown = await unknownFunds(db);
  if (!funds) return unknown.flatMap((each) => each.terms ?? []);
  const drafts = indexBy(unknown, ({ fund }) => fund);
  const draftOf = (fund: string) =>
    found(drafts.get(fund)?.terms, `no waiting table gives a draft for ${quoted(fund)}`);
  return [...funds.map(draftOf), ...(terms ?? [])];
}

async function addFund(tx: FundTransaction, terms: Terms): Promise<void> {
  if (await getSetting(commonTables(tx), 'terms', tx.fund))
    throw conflict('fund-exists', `fund ${quoted(tx.fund)} has terms already, so no fund was added`);
  try {
    await setTerms(tx, parseTerms(Buffer.from(JSON.stringify(terms))));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, `fund ${quoted(tx.fund)}: ${error.message}`, error.field);
  }
}

export function addUnknownFundRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const [path, tags] = ['/v1/inbox/unknown-funds', ['inbox']];

  const list = {
    summary: 'The funds that waiting tables name and no terms do, each with drafted terms',
    tags,
    response: { 200: listOf(UnknownFund) },
  };
  app.get(path, { config: { roles: READERS, allFunds: true }, schema: list }, async () => ({
    items: await unknownFunds(store),
  }));

  const add = {
    summary: 'Add some or all of the unknown funds. Their tables are then placed',
    description: 'Either all that are asked for are added, or none.',
    tags,
    body: FundsToAdd,
    response: { 200: FundsAdded },
  };
  const options = { config: { roles: ADMINISTRATORS, allFunds: true }, bodyLimit: MOST_BYTES, schema: add };
  app.post(path, options, async (request) => {
    const all = await termsToAdd(store, request.body);
    const added = all.map(({ fund }) => fund);
    requireDistinct(added, 'request-invalid', (index) => `fund ${index + 1}`);
    return actOnFunds(reconciler, request, added, async (transactionFor) => {
      for (const terms of all) await addFund(transactionFor(terms.fund), terms);
      return { added };
    });
  });
}
