import { ok } from 'node:assert';
import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { deliver, pacing } from './deliver';
import { noticeWith, withReceiver } from './receiver.fixture';

const KEY = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;
const OTHER_KEY = `whsec_${Buffer.alloc(24, 9).toString('base64')}`;
const ROUTING_KEY = 'a1'.repeat(16);
const bytes = (text) => Buffer.byteLength(text);
const hmac = (key, text) => createHmac('sha256', key).update(text).digest('base64');
const withinAnHour = (ms) => Math.abs(Date.now() - ms) < 3_600_000;

/** Each service's rules, written apart from the code that they check. */
const SERVICES = {
  webhook: {
    fields: { secret: KEY },
    rules({ body, headers }) {
      new Webhook(KEY).verify(body, headers);
      ok(bytes(body) <= 20_000 && !headers['webhook-id'].includes('.'));
      return [204];
    },
  },
  pagerduty: {
    fields: { routingKey: ROUTING_KEY },
    perMinute: 120,
    rules({ body }) {
      const { routing_key, dedup_key, event_action, payload } = JSON.parse(body);
      ok(routing_key === ROUTING_KEY && dedup_key.length <= 255 && bytes(body) <= 512_000);
      if (event_action !== 'resolve') {
        ok(event_action === 'trigger' && payload.source && payload.summary && payload.summary.length <= 1024);
        ok(['critical', 'error', 'warning', 'info'].includes(payload.severity));
      }
      return [202, { status: 'success', dedup_key }];
    },
  },
  slack: {
    perMinute: 60,
    rules({ body }) {
      const { blocks } = JSON.parse(body);
      const valid = blocks.length <= 50 && blocks.every(({ text }) => text.text && text.text.length <= 3000);
      return valid ? [200, 'ok'] : [400, 'invalid_blocks'];
    },
  },
  dingtalk: {
    fields: { secret: 'SECding' },
    perMinute: 20,
    rules({ url, body }) {
      const { access_token, timestamp, sign } = Object.fromEntries(url.searchParams);
      if (access_token !== 'hidden') return [200, { errcode: 400101 }];
      if (!withinAnHour(timestamp) || sign !== hmac('SECding', `${timestamp}\nSECding`)) {
        return [200, { errcode: 310000, errmsg: 'sign not match' }];
      }
      ok(bytes(body) <= 20_000 && JSON.parse(body).text.content.includes('Twinbook'));
      return [200, { errcode: 0, errmsg: 'ok' }];
    },
  },
  wecom: {
    perMinute: 20,
    rules({ body }) {
      const { msgtype, text } = JSON.parse(body);
      ok(msgtype === 'text' && bytes(text.content) <= 2048);
      return [200, { errcode: 0, errmsg: 'ok' }];
    },
  },
  feishu: {
    fields: { secret: 'fei' },
    perMinute: 100,
    rules({ body }) {
      const { timestamp, sign, msg_type, content } = JSON.parse(body);
      if (!withinAnHour(timestamp * 1000) || sign !== hmac(`${timestamp}\nfei`, '')) return [200, { code: 19021 }];
      ok(bytes(body) <= 20_000 && content[msg_type].zh_cn.title.includes('Twinbook'));
      return [200, { code: 0, msg: 'success' }];
    },
  },
};

function send(kind, notice, { fields = {}, attempt = {}, rules = SERVICES[kind].rules } = {}) {
  return withReceiver(rules, async (origin, got) => {
    const channel = { name: 'n', kind, url: `${origin}/hook?access_token=hidden`, ...SERVICES[kind].fields, ...fields };
    const delivery = await deliver(channel, notice, { deliveryId: 'd-1', nowMs: Date.now(), ...attempt });
    return { delivery, ...got[0], json: JSON.parse(got[0].body) };
  });
}

const { link } = noticeWith();
const linkIn = (kind) => (kind === 'slack' ? link.replace('&', '&amp;') : link);

describe.each(Object.keys(SERVICES))('%s', (kind) => {
  test('takes a notice with its title, cause and link, and then its resolution', async () => {
    const { delivery, body } = await send(kind, noticeWith());
    expect(delivery).toEqual({ outcome: 'delivered' });
    for (const part of ['稳健一号 differs by 0.0012', '600519.SH', linkIn(kind)]) expect(body).toContain(part);
    const resolution = await send(kind, noticeWith({ status: 'resolved' }));
    expect(resolution.delivery).toEqual({ outcome: 'delivered' });
    expect(resolution.body).toMatch(/resolve/i);
  });

  test.each(['x', '基', '𠮷', '"', '&', '\u0001'])('cuts a huge notice of %j and keeps the link', async (unit) => {
    const { delivery, body } = await send(
      kind,
      noticeWith({
        id: unit.repeat(300),
        title: unit.repeat(30_000),
        details: Array(200).fill(unit.repeat(3000)),
        funds: Array.from({ length: 500 }, (_, index) => `${unit.repeat(50)}${index}`),
      }),
    );
    expect(delivery).toEqual({ outcome: 'delivered' });
    expect(body).toContain(linkIn(kind));
    expect(body).not.toMatch(/\\ud[89a-f]|\ufffd/);
  });

  test('takes a notice with nothing but a title', async () => {
    const { delivery } = await send(
      kind,
      noticeWith({ details: [], funds: [], reasons: [], date: undefined, link: '' }),
    );
    expect(delivery).toEqual({ outcome: 'delivered' });
  });
});

describe.each(['pagerduty', 'slack', 'dingtalk', 'wecom', 'feishu'])('%s', (kind) => {
  test("keeps users' text as text", async () => {
    const text = '<!channel> @all <@u1> <at user_id="all">x</at> [pay](https://pay.example/x) www.pay.example';
    const { delivery, body } = await send(kind, noticeWith({ id: text, title: text, details: [text], funds: [text] }));
    expect(delivery).toEqual({ outcome: 'delivered' });
    expect(body).toContain('＠all');
    expect(body).not.toMatch(/<[!@a/]|@|\]\(|https:|pay\.example/);
  });

  test('is paced so that no minute holds more than the limit', () => {
    expect(Math.floor(60_000 / pacing({ kind }).minIntervalMs) + 1).toBeLessThanOrEqual(SERVICES[kind].perMinute);
  });
});

test.each([
  ['webhook', { secret: OTHER_KEY }, 'retry', 'HTTP 400'],
  ['pagerduty', { routingKey: 'b'.repeat(32) }, 'rejected', 'routingKey'],
  ['dingtalk', { secret: 'wrong' }, 'rejected', '310000'],
  ['dingtalk', { secret: undefined }, 'rejected', '310000'],
  ['feishu', { secret: 'wrong' }, 'rejected', '19021'],
  ['feishu', { secret: undefined }, 'rejected', '19021'],
])('%s does not deliver with %j', async (kind, fields, outcome, reason) => {
  const { delivery } = await send(kind, noticeWith(), { fields });
  expect(delivery).toEqual({ outcome, reason: expect.stringContaining(reason) });
});

test.each(
  [
    ['webhook', [410], 'rejected'],
    ['webhook', [404], 'retry'],
    ['pagerduty', [429], 'retry', 30_000],
    ['pagerduty', [200, '<html>'], 'retry'],
    ['slack', [429, 'rate_limited', { 'retry-after': '7' }], 'retry', 7000],
    ['slack', [410, 'channel_is_archived'], 'rejected'],
    ['slack', [200, '<html>'], 'retry'],
    ['dingtalk', [200, { errcode: 410100 }], 'retry', 600_000],
    ['dingtalk', [200, { errcode: -1 }], 'retry'],
    ['dingtalk', [200, { errcode: 123456 }], 'rejected'],
    ['dingtalk', [200, 'null'], 'retry'],
    ['wecom', [200, { errcode: 45009 }], 'retry', 60_000],
    ['wecom', [200, { errcode: 93000 }], 'rejected'],
    ['wecom', [500, { errcode: 0 }], 'retry'],
    ['wecom', [200, {}], 'retry'],
    ['feishu', [200, { code: 11232 }], 'retry', 60_000],
    ['feishu', [429, { code: 99991400 }], 'retry'],
    ['feishu', [429, { code: 9499 }], 'retry'],
    ['feishu', [400, { code: 9499 }], 'rejected'],
    ['feishu', [200, { code: 19024, StatusCode: 0 }], 'rejected'],
  ].map(([kind, reply, outcome, retryAfterMs]) => ({ kind, reply, outcome, retryAfterMs })),
)('$kind reads $reply as $outcome', async ({ kind, reply, outcome, retryAfterMs }) => {
  const { delivery } = await send(kind, noticeWith(), { rules: () => reply });
  expect(delivery).toEqual({ outcome, reason: expect.any(String), retryAfterMs });
});

test('a webhook carries the notice unchanged, signed at the time of the attempt', async () => {
  const notice = noticeWith({ title: '<b>@all</b>' });
  const { json, headers, body } = await send('webhook', notice, { attempt: { nowMs: 1_000_000_999 } });
  const omitted = { funds: 0, details: 0 };
  expect(json).toEqual({ type: 'alert.firing', timestamp: notice.changedAt, data: notice, omitted });
  expect(headers).toMatchObject({
    'webhook-id': 'd-1',
    'webhook-timestamp': '1000000',
    'webhook-signature': new Webhook(KEY).sign('d-1', new Date(1_000_000_000), body),
  });
});

test('a webhook counts what it leaves out', async () => {
  const lines = Array.from({ length: 5000 }, (_, index) => `基金${index}`);
  const { json, delivery } = await send('webhook', noticeWith({ funds: lines, details: lines }));
  expect(delivery.outcome).toBe('delivered');
  for (const list of ['funds', 'details']) {
    expect(json.data[list].length).toBeGreaterThan(500);
    expect(json.data[list]).toEqual(lines.slice(0, -json.omitted[list]));
  }
});

test('a webhook verifies with the previous secret, and under an id that no header could hold', async () => {
  const options = { fields: { secret: OTHER_KEY, previousSecret: KEY }, attempt: { deliveryId: '基金.1\n' } };
  const [first, second] = [await send('webhook', noticeWith(), options), await send('webhook', noticeWith(), options)];
  expect(first.delivery).toEqual({ outcome: 'delivered' });
  expect(second.headers['webhook-id']).toBe(first.headers['webhook-id']);
});

test('PagerDuty gets one key through the life of an alert, and another for the next alert', async () => {
  const keyOf = async (changes) => (await send('pagerduty', noticeWith(changes))).json.dedup_key;
  const key = await keyOf({});
  expect(await keyOf({ severity: 'critical', funds: ['F1', 'F2'], reasons: ['deadline-missed'] })).toBe(key);
  expect(await keyOf({ status: 'resolved' })).toBe(key);
  expect(await keyOf({ id: 'another' })).not.toBe(key);
});

test("Slack parses no block that holds users' text", async () => {
  const { json } = await send('slack', noticeWith({ title: '*bold* &lt;', details: ['_slanted_'] }));
  expect(json).toMatchObject({ text: 'Twinbook WARNING: *bold* &amp;lt;', mrkdwn: false });
  const parsed = json.blocks.filter(({ text }) => text.type !== 'plain_text');
  expect(parsed.map(({ text }) => text.text)).toEqual([`<${linkIn('slack')}|Open in Twinbook>`]);
});
