import { closed, TUE, termsWith, WED } from '../core/small-fund';
import { at, loadSmallFund, startEmbedded } from './harness';

export const instruction = (id, amount, more = {}) => ({
  id,
  purpose: 'expense',
  reason: 'Audit fee',
  account: 'bank',
  amount,
  payee: { name: 'The auditor', account: '6222' },
  payDate: WED,
  ...more,
});

export const codesOf = ({ status, findings }) => [status, ...findings.map(({ code }) => code)].join(' ');

/** A sender and a second person at the manager, and one at the custodian. */
const hire = async (admin) => ({
  sender: await admin.addUser('sender', 'manager-operator'),
  checker: await admin.addUser('checker', 'manager-operator'),
  keeper: await admin.addUser('keeper', 'custodian-operator'),
});

/** Those people, and what they do for one fund. */
export async function staffOf(admin, fund = 'F1', people = undefined) {
  const { sender, checker, keeper } = people ?? (await hire(admin));
  const base = `/v1/funds/${fund}`;
  const ask = (user, change) => user.post(`${base}/approvals`, { ...change, reason: 'as agreed' });
  const issue = async (senders, more = {}) => {
    const { id } = await ask(sender, { kind: 'authorisation', senders, ...more });
    await checker.post(`/v1/approvals/${id}/approve`, {});
    return id;
  };
  const confirm = (id) => keeper.post(`${base}/notices/${id}/confirm`);
  return {
    ...{ sender, checker, keeper, base, ask, issue, confirm },
    authorise: async (senders = [{ name: 'sender' }]) => confirm(await issue(senders)),
    send: (id, amount, more?) => sender.post(`${base}/instructions`, instruction(id, amount, more)),
    read: (id) => admin.get(`${base}/instructions/${id}`),
    statuses: async () =>
      Object.fromEntries((await admin.all(`/v1/instructions?fund=${fund}`)).map((item) => [item.id, item.status])),
  };
}

/** The small fund on Wednesday at 09:00, with 900,000 in the bank at Tuesday's close unless `events` change that. */
export async function startInstructedFund({
  settings = {},
  events = [],
  terms = {},
  authorised = true,
  ...shared
} = {}) {
  const { service = await startEmbedded(), fund = 'F1', people } = shared;
  const { admin } = service;
  await loadSmallFund(admin, events, events, { terms: termsWith({ fund, instructions: settings, ...terms }) });
  await service.setClock(at(WED, '09:00'));
  const staff = await staffOf(admin, fund, people);
  if (authorised) await staff.authorise();
  const book = async (feed, sides = ['manager', 'custodian']) => {
    for (const side of sides)
      await admin.events(
        side,
        feed.map((event) => (event.fund ? { ...event, fund } : event)),
      );
  };
  return {
    ...staff,
    fund,
    service,
    admin,
    /** Both books take the same events and close a day, at 18:00. */
    async close(date, dayEvents = []) {
      await service.setClock(at(date, '18:00'));
      const feed = [...dayEvents.map((event) => ({ ...event, date })), closed(date)];
      await book(feed);
    },
    book,
    alerts: async () =>
      (await admin.all(`/v1/alerts?status=firing&fund=${fund}`)).filter(
        ({ reasons }) => !/feed|deadline|break/.test(reasons),
      ),
  };
}

/** Gives a `startInstructedFund` that uses one service for a whole file. Each call loads a new fund and resets the clock. */
export function onOneService() {
  let [service, people, count] = [undefined, undefined, 0];
  beforeAll(async () => {
    service = await startEmbedded();
    people = await hire(service.admin);
  });
  afterAll(() => service.stop());
  return async (options = {}) => {
    await service.setClock(at(TUE, '16:00'));
    return startInstructedFund({ ...options, service, people, fund: `F${++count}` });
  };
}
