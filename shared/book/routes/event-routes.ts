import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, feedOf, READERS } from '../../../contracts/api/access';
import { FundParams, pageOf, pageQuery } from '../../../contracts/api/api';
import { HeldEvent } from '../../../contracts/books/book-views';
import { BookEvent, Receipt } from '../../../contracts/events/events';
import { BusinessDate, LIMITS, Name } from '../../../contracts/primitives';
import { storedEvent } from '../../accounting/events/parse-event';
import { found } from '../../base/domain-error';
import { InputError, quoted } from '../../base/input-error';
import { instant } from '../../base/zone';
import { type App, bytesOf, withRawBodies } from '../../platform/http/app';
import { BodyBudget } from '../../platform/http/body-budget';
import { callerOf } from '../../platform/http/guard';
import { cursorOf, fetchSize, page } from '../../platform/http/paging';
import { addRefusedRoutes } from '../../platform/http/refused-routes';
import { lockFunds } from '../../platform/store/fund-locks';
import { commonTables, serviceTables } from '../../platform/store/retype';
import { EventBatch } from '../intake/event-batch';
import { takeEvents } from '../intake/intake';
import type { BookTasks } from '../intake/tasks';
import { reportRefusals } from '../outgoing/to-reconciler';
import type { Book } from '../storage/book';
import type { FiledEvent } from '../storage/event-blocks';
import { StoredEvents } from '../storage/stored-events';
import { MARKET } from '../storage/tables';

const NDJSON = ['application/x-ndjson', 'application/ndjson', 'application/jsonl'];
/** Room to store the largest batch while another as large arrives, with some left for everyday ones. */
const BODIES_BYTES = 2.25 * LIMITS.batchBytes;

const heldEvent = ({ seq, origin, received_at, hash, body }: FiledEvent): HeldEvent => ({
  seq,
  origin,
  receivedAt: instant(received_at),
  hash,
  event: storedEvent(body),
});

/** Events on their way into a book, in it, and refused by it. */
export function addEventRoutes(app: App, book: Book, { intake }: BookTasks): void {
  const { side, store } = book;
  const base = `/v1/books/${side}`;
  const tags = [`${side}'s book`];
  const senders = [...ADMINISTRATORS, feedOf(side)];

  withRawBodies(app, NDJSON, (scope) => {
    const schema = {
      summary: 'Send events, one JSON object a line',
      description:
        'A 200 means that the accepted events are on disk. Look at `refused`: bad events do not fail the batch.',
      tags,
      consumes: NDJSON.slice(0, 1),
      body: BookEvent,
      response: { 200: Receipt },
    };
    const bodies = new BodyBudget(BODIES_BYTES);
    scope.post(
      `${base}/events`,
      { config: { roles: senders }, bodyLimit: LIMITS.batchBytes, preParsing: bodies.admit, schema },
      async (request) => {
        if (request.headers['content-encoding']) throw new InputError('encoding', 'send the events uncompressed');
        return bodies.use(request, () => intake(bytesOf(request), callerOf(request)));
      },
    );
  });

  const config = { roles: READERS };
  const querystring = pageQuery({ date: Type.Optional(BusinessDate) });
  const list = {
    summary: "A fund's events as they were sent, batch by batch, and within a batch by date and type",
    tags,
    params: FundParams,
    querystring,
    response: { 200: pageOf(HeldEvent) },
  };
  app.get(`${base}/funds/:fund/events`, { config, schema: list }, async ({ params, query }) => {
    const rows = await new StoredEvents(store, params.fund).page(cursorOf(query, [0])[0], fetchSize(query), query.date);
    return page(query, rows, ({ seq }) => [seq], heldEvent);
  });

  const one = {
    summary: "One of the fund's events, or else the market's prices with that id",
    tags,
    params: Type.Object({ fund: Name, id: Name }),
    querystring: Type.Object({ market: Type.Optional(Type.Boolean({ description: "Look only among the market's." })) }),
    response: { 200: HeldEvent },
  };
  app.get(`${base}/funds/:fund/events/:id`, { config, schema: one }, async ({ params: { fund, id }, query }) => {
    const among = async (set: string) => (await new StoredEvents(store, set).find([id])).get(id);
    const row = (query.market ? undefined : await among(fund)) ?? (await among(MARKET));
    return heldEvent(found(row, `the ${side}'s book has no event ${quoted(id)} for ${fund}`));
  });

  addRefusedRoutes(app, {
    path: `${base}/refused`,
    tag: `${side}'s book`,
    senders,
    store: commonTables(store),
    retry: async (tx, { topic, body, origin }, user) => {
      if (topic === 'settings') return 'it is not a setting, and only the reconciler should write to that topic';
      const again = new EventBatch(user).addMessage(body, `${origin}, sent again by user ${user.name}`);
      return (await takeEvents(serviceTables(tx), book, again)).refusals[0]?.reason;
    },
    settle: async (tx, { fund }, change) => {
      await lockFunds(tx, [fund]);
      await change();
      await reportRefusals(serviceTables(tx), book, fund);
    },
  });
}
