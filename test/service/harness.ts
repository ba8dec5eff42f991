import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import pino from 'pino';
import { readSettings } from '../../services/server/environment';
import { start } from '../../services/server/start';
import { closed, opened, TUE, termsWith } from '../core/small-fund';

export const ADMIN = 'the-test-administrator';

export const ndjson = (events) =>
  events.map((event) => (typeof event === 'string' ? event : JSON.stringify(event))).join('\n');

/** Calls the API as one user. `send(request)` carries the request: into an app, or over HTTP. */
export function clientOf(send, token = ADMIN) {
  const call = async (method, url, body?, headers = {}) => {
    const raw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    const answer = await send({
      method,
      url,
      payload: raw ? body : JSON.stringify(body),
      headers: {
        ...(token ? { authorization: `Bearer ${token}` } : {}),
        ...(body === undefined ? {} : { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const isJson = /json/.test(answer.headers['content-type'] ?? '');
    const text = answer.rawPayload.toString();
    return {
      status: answer.statusCode,
      headers: answer.headers,
      bytes: answer.rawPayload,
      body: isJson ? JSON.parse(text) : text,
    };
  };
  const expectOk = async (method, url, body?, headers?) => {
    const answer = await call(method, url, body, headers);
    if (answer.status >= 300) throw new Error(`${method} ${url} gave ${answer.status}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  };
  return {
    token,
    call,
    get: (url) => expectOk('GET', url),
    put: (url, body) => expectOk('PUT', url, body),
    post: (url, body?, headers?) => expectOk('POST', url, body, headers),
    events: (side, events) =>
      expectOk('POST', `/v1/books/${side}/events`, ndjson(events), { 'content-type': 'application/x-ndjson' }),
    as: (other) => clientOf(send, other),
    /** Every item of a paged list. */
    async all(url) {
      const items = [];
      for (let cursor = ''; cursor !== null; ) {
        const page = await expectOk('GET', cursor ? `${url}${url.includes('?') ? '&' : '?'}cursor=${cursor}` : url);
        items.push(...page.items);
        cursor = page.nextCursor;
      }
      return items;
    },
    /** Adds a user, and returns a client that is that user. */
    async addUser(name, role, funds: unknown = 'all') {
      await expectOk('PUT', `/v1/users/${name}`, { role, funds });
      return clientOf(send, (await expectOk('POST', `/v1/users/${name}/tokens`, { expiresInDays: 3660 })).secret);
    },
  };
}

/** `urlFor(path)` gives the address of the service that has the route. */
export const overHttp =
  (urlFor) =>
  async ({ method, url, payload, headers }) => {
    const answer = await fetch(`${urlFor(url)}${url}`, { method, headers, body: payload });
    return {
      statusCode: answer.status,
      headers: Object.fromEntries(answer.headers),
      rawPayload: Buffer.from(await answer.arrayBuffer()),
    };
  };

/** Tries until `check` stops throwing, and returns what it returned. */
export async function eventually(check, timeoutMs = 30_000) {
  for (const untilMs = Date.now() + timeoutMs; ; await setTimeout(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > untilMs) throw error;
    }
  }
}

/** A moment on the small fund's clock, in Shanghai. Its feeds are due at 19:00 and its NAV at 21:00. */
export const at = (date, time) => Date.parse(`${date}T${time}:00+08:00`);

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'twinbook-test-'));

/** The real single process on a scratch folder, with a clock that only the test moves. */
export async function startEmbedded({
  nowMs = at(TUE, '16:00'),
  variables = {},
  settings = {},
  log = pino({ level: 'silent' }),
  folder = scratchFolder(),
} = {}) {
  const clock = { nowMs };
  const boot = () =>
    start({
      run: { data: folder },
      host: '127.0.0.1',
      port: 0,
      settings: { ...readSettings({ TWINBOOK_ADMIN_TOKEN: ADMIN, ...variables }), ...settings },
      log,
      now: () => clock.nowMs,
      onFirstToken: () => {},
    });
  let running = await boot();
  const settle = () => running.drain();
  // Each call waits for the background work that it causes, so a test reads as given, when, then.
  const admin = clientOf(async (request) => {
    const answer = await running.app.inject(request);
    if (request.method !== 'GET' && ![401, 403].includes(answer.statusCode)) await settle();
    return answer;
  });
  return {
    folder,
    admin,
    settle,
    get services() {
      return running.services;
    },
    get url() {
      return running.url;
    },
    async setClock(ms) {
      clock.nowMs = ms;
      await settle();
    },
    /** A book closes a day only once it has come. This never moves the clock back. */
    reach(dates) {
      return this.setClock(Math.max(clock.nowMs, ...dates.map((date) => at(date, '16:00'))));
    },
    advance(ms) {
      return this.setClock(clock.nowMs + ms);
    },
    async restart(whileStopped = () => {}) {
      await running.stop();
      await whileStopped();
      running = await boot();
      await settle();
    },
    async stop() {
      await running.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Sets the small fund's terms, takes it on in both books, and sends each its events and its `day.closed`s. */
export async function loadSmallFund(client, manager, custodian, { terms = termsWith(), days = [TUE] } = {}) {
  const { fund } = terms;
  await client.put(`/v1/funds/${fund}/terms`, terms);
  for (const [side, events] of Object.entries({ manager, custodian })) {
    if (!events) continue;
    const takeOn = events.some(({ type }) => type === 'fund.opened') ? [] : [opened()];
    const feed = [...takeOn, ...events, ...days.map((date) => closed(date))];
    await client.events(
      side,
      feed.map((event) => (event.fund ? { ...event, fund } : event)),
    );
  }
}

export function readStore(folder, service, query) {
  const file = new Database(join(folder, `${service}.sqlite`), { readonly: true });
  const rows = file.prepare(query).all();
  file.close();
  return rows;
}

/** Edits a store behind the service's back. */
export function editStore(folder, service, statements) {
  const file = new Database(join(folder, `${service}.sqlite`));
  file.exec(statements);
  file.close();
}

/** What a served report must share with replay's. What was published depends on when the events came. */
export const figuresOf = ({ classes, breaks, bridge, tolerated, flags, overdue }) =>
  JSON.parse(
    JSON.stringify({
      classes: classes.map(({ published: _, ...rest }) => rest),
      breaks,
      bridge,
      tolerated,
      flags,
      overdue,
    }),
  );
