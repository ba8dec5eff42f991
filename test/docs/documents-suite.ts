import { parse } from 'yaml';
import { ColumnMapping } from '../../contracts/files/read-options';
import { parseLists } from '../../services/cli/replay/parse-lists';
import { initTerms } from '../../services/cli/terms/init';
import { parseChannels } from '../../services/reconciler/channels-file';
import { readSettings } from '../../services/server/environment';
import { parseEvent } from '../../shared/accounting/events/parse-event';
import { parseCalendars } from '../../shared/accounting/terms/parse-calendars';
import { parseTerms } from '../../shared/accounting/terms/parse-terms';
import { conform } from '../../shared/base/schema';
import { termsWith } from '../core/small-fund';
import { editStore } from '../service/harness';
import { withOperators } from '../service/operators';
import { blocksOf, PAGES, SPANS } from './pages';

const rig = withOperators();
let paths;
beforeAll(async () => {
  ({ paths } = await rig.admin.get('/openapi.json'));
});

const file =
  (reader) =>
  (text, ...more) =>
    reader(Buffer.from(text), ...more);
const terms = file(parseTerms);
const someTerms = (text) =>
  terms(JSON.stringify(termsWith(parse(text, (_, value) => (isRate(value) ? String(value) : value)))));
const isRate = (value) => typeof value === 'number' && !Number.isInteger(value);
const event = (text) => expect(parseEvent(JSON.stringify(JSON.parse(text))).refusal).toBeUndefined();
const events = (text) => text.trim().split('\n').forEach(event);
const channels = (text) =>
  file(parseChannels)(text, {
    PAGERDUTY_KEY: 'k'.repeat(32),
    DINGTALK_URL: 'https://127.0.0.1/',
    DINGTALK_SECRET: 's',
  });
const diagram = (text) => expect(text).toContain('──▶');

/** The route gets as far as looking for the fund or the break, so it has taken the body. */
const bodyOf = (path) => async (text) => {
  const { body } = await rig.manager.call('POST', path, JSON.parse(text));
  expect(body).toMatchObject({ code: 'not-found', detail: expect.not.stringContaining('route') });
};
const change = bodyOf('/v1/funds/NONE/approvals');

async function register(text) {
  const { url } = await rig.load([], []);
  await rig.admin.post(`${url}/registers/2025-03-04`, JSON.parse(text));
}

/** For each page, what takes each of its blocks, in order. Shell blocks are run by commands-suite.ts. */
const READERS = {
  'docs/inbox.md': [
    (text) =>
      expect(
        readSettings(
          Object.fromEntries(
            text
              .trim()
              .split('\n')
              .map((line) => line.split('=')),
          ),
        ).inbox.mailbox,
      ).toBeDefined(),
  ],
  'docs/alert-channels.md': [channels],
  'docs/architecture.md': [diagram],
  'docs/calendars.md': [file(parseCalendars)],
  'docs/cluster.md': [(text) => editStore(rig.service.folder, 'manager-book', text)],
  'docs/corrections.md': [change],
  'docs/events.md': [events],
  'docs/fees.md': [someTerms],
  'docs/files.md': [(text) => conform(ColumnMapping, parse(text), 'mapping')],
  'docs/floating-fee.md': [someTerms, event],
  'docs/holders.md': [someTerms, register],
  'docs/instructions.md': [change, bodyOf('/v1/funds/NONE/instructions')],
  'docs/instruments.md': [events],
  'docs/limit-terms.md': [terms],
  'docs/limits.md': [change, change, file(parseLists)],
  'docs/methods.md': [change],
  'docs/periods.md': [someTerms],
  'docs/presets.md': [
    (text) =>
      expect(initTerms({ preset: 'overseas-bond', fund: 'F9' }).split('\n')).toEqual(
        expect.arrayContaining(text.split('\n')),
      ),
  ],
  'docs/publishing.md': [change, bodyOf('/v1/breaks/actions')],
  'docs/restatements.md': [change],
  'docs/terms.md': [terms],
  'docs/units.md': [events],
  'docs/uploads.md': [bodyOf('/v1/funds/NONE/counts')],
};

test.each(PAGES)('the product takes every document that %s shows', async (page) => {
  const blocks = blocksOf(page).filter(({ language }) => language !== 'sh');
  const readers = READERS[page] ?? [];
  expect(blocks).toHaveLength(readers.length);
  for (const [index, { text }] of blocks.entries()) await readers[index](text);
});

test('every route that a page names is served, by that method', () => {
  const routes = Object.entries({ ...paths, '/docs': { get: {} }, '/console/': { get: {} } });
  const isServed = (method, named) => {
    const wanted = named.replace(/^…/, '').split('/').slice(1);
    // A path from the root is matched whole. Any other is the end of one, or its start if it ends open.
    const fromRoot = named.startsWith('/v1/');
    const open = ['', '…'].includes(wanted.at(-1)) && wanted.pop() !== undefined;
    return routes.some(([path, methods]) => {
      const parts = path.split('/').slice(1);
      const fitsAt = (start) =>
        (open || (fromRoot && !method) || start + wanted.length === parts.length) &&
        wanted.every((part, index) => fits(part, parts[start + index], index > 0 && fromRoot));
      return (!method || method.toLowerCase() in methods) && (fromRoot ? fitsAt(0) : [...parts.keys()].some(fitsAt));
    });
  };
  const named = SPANS.flatMap(({ page, text }) => {
    const [, method, path] = /^(?:(GET|POST|PUT|DELETE) )?(…?\/[^?\s]+)(?:\?\S*)?$/.exec(text) ?? [];
    return path && !/^\/(dev|tmp|var|proc)\//.test(path) ? { page, text, method, path } : [];
  });
  expect(named.length).toBeGreaterThan(100);
  expect(named.filter(({ method, path }) => !isServed(method, path))).toEqual([]);
});

/** A page may fill a parameter in, as with `F1`, or make one of the two books' names. */
function fits(named, served = '', mayFill) {
  if (named.startsWith('{')) return /^(\{|manager$|custodian$)/.test(served);
  return named === served || (mayFill && served.startsWith('{') && /^([A-Z]*\d|manager$|custodian$)/.test(named));
}
