import { deliver } from './deliver';
import { noticeWith, withReceiver } from './receiver.fixture';

const KINDS = ['webhook', 'alertmanager', 'pagerduty', 'slack', 'dingtalk', 'wecom', 'feishu'];
const SECRET = `whsec_${'hush'.repeat(8)}`;

const attempt = (kind, origin, { timeoutMs = 5000, notice = noticeWith(), fields = {} } = {}) =>
  deliver({ name: 'n', kind, url: `${origin}/hush`, secret: SECRET, routingKey: SECRET, ...fields }, notice, {
    deliveryId: 'd',
    nowMs: 0,
    timeoutMs,
  });

describe.each(KINDS)('%s', (kind) => {
  test('follows no redirect', () =>
    withReceiver(
      () => [307, '', { location: '/elsewhere' }],
      async (origin, got) => {
        expect((await attempt(kind, origin)).reason).toContain('redirects are not followed');
        expect(got).toHaveLength(1);
      },
    ));

  test.each([429, 500, 503])('retries a %i when asked to', async (status) => {
    const delivery = await withReceiver(
      () => [status, '', { 'retry-after': '12' }],
      (origin) => attempt(kind, origin),
    );
    expect(delivery).toMatchObject({ outcome: 'retry', retryAfterMs: 12_000 });
  });

  test('gives away no secret that the receiver echoes', async () => {
    const echo = ({ url }) => [400, { errcode: 1, code: 1, errmsg: `${url} ${SECRET}`, msg: `${url} ${SECRET}` }];
    const { reason } = await withReceiver(echo, (origin) => attempt(kind, origin));
    expect(reason).toContain('400');
    expect(reason).not.toMatch(/hush|127/);
  });
});

test.each([
  [{ date: 'Fri, 28 Mar 2025 09:00:00 GMT', 'retry-after': 'Fri, 28 Mar 2025 09:02:00 GMT' }, 120_000],
  [{ 'retry-after': '99999999999999999999' }, 3_600_000],
  [{ 'retry-after': 'soon' }, undefined],
  [{ 'retry-after': '-5' }, undefined],
])('reads %j as a pause of %s ms', async (headers, retryAfterMs) => {
  const delivery = await withReceiver(
    () => [503, '', headers],
    (origin) => attempt('webhook', origin),
  );
  expect(delivery).toEqual({ outcome: 'retry', reason: 'HTTP 503', retryAfterMs });
});

test.each([
  ['never answers', () => {}, /^no answer within 300 ms$/],
  ['stalls in its answer', (response) => response.write('{'), /^no answer within 300 ms$/],
  ['hangs up', (response) => response.destroy(), /^the connection failed \([A-Z_]+\)$/],
])('retries when the receiver %s', async (_what, behave, reason) => {
  const delivery = await withReceiver(
    (_request, response) => void behave(response),
    (origin) => attempt('wecom', origin, { timeoutMs: 300 }),
  );
  expect(delivery).toEqual({ outcome: 'retry', reason: expect.stringMatching(reason) });
});

test('reads only the start of an answer that has no end', async () => {
  const delivery = await withReceiver(
    (_request, response) => void response.write('x'.repeat(100_000)),
    (origin) => attempt('webhook', origin),
  );
  expect(delivery).toEqual({ outcome: 'delivered' });
});

test('rejects, without throwing, a notice that cannot be sent', () =>
  withReceiver(
    () => [200],
    async (origin, got) => {
      const delivery = await attempt('alertmanager', origin, { notice: noticeWith({ startedAt: 'never' }) });
      expect([delivery.outcome, got.length]).toEqual(['rejected', 0]);
    },
  ));

test.each([
  [{ token: 't0k' }, 'Bearer t0k'],
  [{ basicAuth: 'me:pw' }, 'Basic bWU6cHc='],
])('signs in to Alertmanager with %j, below its path prefix', (fields, authorization) =>
  withReceiver(
    () => [200],
    async (origin, got) => {
      expect(await attempt('alertmanager', origin, { fields })).toEqual({ outcome: 'delivered' });
      expect([got[0].url.pathname, got[0].headers.authorization]).toEqual(['/hush/api/v2/alerts', authorization]);
    },
  ),
);

test('Alertmanager is given the firing severity before the ended ones', () =>
  withReceiver(
    () => [200],
    async (origin, got) => {
      await attempt('alertmanager', origin, { notice: noticeWith({ severity: 'critical' }) });
      expect(JSON.parse(got[0].body).map(({ labels }) => labels.severity)).toEqual(['critical', 'info', 'warning']);
    },
  ));
