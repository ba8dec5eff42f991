import { ChannelsFile } from '../../contracts/api/channels';
import { fits } from '../../shared/base/schema';
import { parseChannels } from './channels-file';
import { noticeWith } from './core/channels/receiver.fixture';
import { wantsNotice } from './core/channels/wants-notice';

const URL = 'http://127.0.0.1:9/hush';
const parse = (text, env = {}) => parseChannels(Buffer.from(text), env);
const slack = (changes) => JSON.stringify([{ name: 'desk', kind: 'slack', url: URL, ...changes }]);

test('reads YAML, with secrets from the environment and fund ids as typed', () => {
  const text = '- name: env:desk\n  kind: feishu\n  url: env:HOOK\n  secret: env:KEY\n  funds: [000001]\n';
  expect(parse(text, { HOOK: URL, KEY: 'hush\n' })).toEqual([
    { name: 'env:desk', kind: 'feishu', url: URL, secret: 'hush', funds: ['000001'] },
  ]);
});

test('reads every kind from JSON', () => {
  const channels = [
    { kind: 'webhook', secret: `whsec_${Buffer.alloc(64, 1).toString('base64')}` },
    { kind: 'alertmanager', basicAuth: 'me:a b' },
    { kind: 'pagerduty', routingKey: 'a'.repeat(32), minSeverity: 'critical' },
    ...['slack', 'dingtalk', 'wecom', 'feishu'].map((kind) => ({ kind })),
  ].map((fields) => ({ name: fields.kind, url: URL, ...fields }));
  expect(parse(JSON.stringify(channels))).toEqual(channels);
  expect(fits(ChannelsFile, channels)).toBe(true);
  expect(parse('[]')).toEqual([]);
});

test.each([
  [slack({ url: undefined }), 'channels[0].url is missing'],
  [slack({ url: 'ftp://127.0.0.1/hush' }), 'channels[0].url must be an http or https URL'],
  [slack({ url: 'http://me:hush@127.0.0.1/' }), 'channels[0].url must be an http or https URL'],
  [slack({ url: 'http://127.0.0.1:hush/' }), 'channels[0].url is not a valid URL'],
  [slack({ url: 'env:UNSET' }), 'UNSET, which is not set'],
  [slack({ url: 'env:constructor' }), 'constructor, which is not set'],
  [slack({ url: 'env:WRONG' }), 'channels[0].url is read from WRONG, which must hold an http'],
  [slack({ url: `env:${URL}` }), 'channels[0].url must have the name of an environment variable'],
  [slack({ kind: URL }), 'channels[0].kind must be one of webhook, alertmanager'],
  [slack({ kind: 'webhook', secret: 'hush' }), 'channels[0].secret must be whsec_'],
  [slack({ kind: 'pagerduty' }), 'channels[0].routingKey is missing'],
  [slack({ kind: 'alertmanager', token: 'hush', basicAuth: 'me:hush' }), 'cannot be given with basicAuth'],
  [slack({ secret: 'hush' }), 'channels[0].secret is not a known field'],
  [slack({ funds: [] }), 'channels[0].funds must be a list of one or more'],
  [slack({ minSeverity: URL }), 'channels[0].minSeverity must be one of info, warning, critical'],
  [`- {name: a, kind: slack, url:${URL}}`, 'channels[0] has an unknown field'],
  [`- ${URL}`, 'channels[0] must be an object'],
  [`channels: ${slack({})}`, 'write the list at the top'],
  ['- secret: *hush', 'not valid JSON or YAML'],
  ['- secret: |hush', 'line 1, column'],
  ['', 'the document is empty'],
  [`${slack({})}\n---\n${slack({})}`, 'channels[1].name repeats "desk"'],
])('refuses %s without echoing a secret', (text, message) => {
  const parsing = () => parse(text, { WRONG: 'hush' });
  expect(parsing).toThrow(message);
  expect(parsing).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.not.stringContaining('hush') }),
  );
});

test.each([
  [{}, { severity: 'info' }, true],
  [{ minSeverity: 'warning' }, { severity: 'info' }, false],
  [{ minSeverity: 'warning' }, { severity: 'warning' }, true],
  [{ minSeverity: 'warning' }, { severity: 'critical' }, true],
  [{ funds: ['F2'] }, { funds: ['F1'] }, false],
  [{ funds: ['F2'] }, { funds: ['F1', 'F2'] }, true],
  [{ funds: ['F2'] }, { funds: [] }, true],
])('a channel with %j takes a notice with %j: %s', (routing, changes, expected) => {
  expect(wantsNotice(parse(slack(routing))[0], noticeWith(changes))).toBe(expected);
});
