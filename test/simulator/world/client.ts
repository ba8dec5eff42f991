import { ok } from 'node:assert/strict';
import { same } from '../checks/same';

const FAULTY_TRIES = 6;
const MOST_TRIES = 40;

const serviceAt = (url) => {
  const [, side] = /^\/v1\/books\/(\w+)/.exec(url) ?? [];
  return side ? `${side}-book` : 'reconciler';
};

/** Calls the real routes as a careful caller does: a request that fails is sent again under its Idempotency-Key. */
export class Client {
  private requests = 0;

  constructor(private readonly world) {}

  async call(user, method, url, body?, type = 'application/json') {
    const { world } = this;
    const headers = { authorization: `Bearer ${user}` };
    if (method !== 'GET') Object.assign(headers, { 'content-type': type, 'idempotency-key': `k${++this.requests}` });
    const payload = typeof body === 'object' ? JSON.stringify(body) : body;
    const send = () => this.untilAnswered(user, { method, url, headers, payload });
    if (method === 'GET' || !world.strikes(world.weather.impatience, 'request sent twice at once')) return send();

    // The caller tires of waiting, and sends it again while the first is still in flight.
    const [first, second] = (await world.together(user, [send, send])).sort((a, b) => a.status - b.status);
    if (second.status < 300 && serviceAt(url) === 'reconciler')
      same(second, first, `${method} ${url} gave two answers under one Idempotency-Key`);
    return first;
  }

  private async untilAnswered(user, request) {
    const { world } = this;
    const { method, url, payload } = request;
    const step = world.steps.current ?? {};
    const { spared } = step;
    for (let tries = 1; ; tries++) {
      const instance = world.random.pick(world.processes.of(serviceAt(url)));
      // Someone who needs a service sees to it that it is started.
      if (tries > 1) instance.downUntil = 0;
      // The services go on while the caller does not know whether its request took effect.
      if (tries > 1) await world.churn(world.random.between(1, 6));
      Object.assign(step, { name: `${user} ${method} ${url}`, process: instance.process });
      const { statusCode: status, payload: text } = await world.stage.app.inject(request);
      world.requireNoErrors();
      if (method !== 'GET') world.note(() => `${user} ${method} ${url} ${payload} gets ${status}`);
      if (status < 500) {
        step.spared = spared;
        return { status, body: JSON.parse(text) };
      }
      ok(!world.calm && tries < MOST_TRIES, `${method} ${url} gave ${status} with no fault: ${text}`);
      world.count('request sent again');
      step.spared = spared || tries >= FAULTY_TRIES;
    }
  }

  /** The answer's body, or nothing if the service says that this cannot be done as things stand. */
  async attempt(user, method, url, body?, type?) {
    const answer = await this.call(user, method, url, body, type);
    if (answer.status === 404 || answer.status === 409) return undefined;
    ok(answer.status < 300, `${method} ${url} gave ${answer.status}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  post = (user, url, body = {}) => this.attempt(user, 'POST', url, body);
  get = (url) => this.attempt('admin', 'GET', url);

  async list(url) {
    const items = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await this.get(cursor ? `${url}${url.includes('?') ? '&' : '?'}cursor=${cursor}` : url);
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }
}
