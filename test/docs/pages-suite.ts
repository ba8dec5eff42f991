import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ALERT_REASONS } from '../../contracts/api/alerts';
import { FLAG_CODES } from '../../contracts/books/closed-day';
import { BookEvent } from '../../contracts/events/events';
import { Instrument } from '../../contracts/events/instruments';
import { CASH_PURPOSES, INSTRUMENT_KINDS } from '../../contracts/kinds';
import { CashAccount, DistributionTerms, RegistrarTerms, ValuationTerms } from '../../contracts/terms/accounting';
import { decimal, integer, money } from '../../shared/accounting/decimal/decimal';
import { parseCalendars } from '../../shared/accounting/terms/parse-calendars';
import { parseTerms } from '../../shared/accounting/terms/parse-terms';
import { runBooks } from '../core/run-books';
import { termsWith } from '../core/small-fund';
import { example, PAGES, ROOT, read } from './pages';

const lacking = (page, names) => names.filter((name) => !read(`docs/${page}.md`).includes(`\`${name}\``));

test('the examples of terms, events and a calendar run', async () => {
  const events = example('events', 'jsonl').trim().split('\n');
  const terms = parseTerms(Buffer.from(example('terms', 'yaml')));
  const calendars = parseCalendars(Buffer.from(example('calendars', 'json')));
  const { last } = await runBooks({ terms, calendars, manager: events, custodian: events });
  // 1,000,000 + a gain of 200 − 5 in fees − a day's 32.88 and 5.48.
  expect([last.outcome, last.classes[0].manager.netAssets]).toEqual(['agreed', '1000156.64']);
});

async function bookOf(page) {
  const events = example(page, 'jsonl').trim().split('\n');
  const { closed } = await runBooks({ terms: termsWith(), manager: events, custodian: events });
  return closed.manager.at(-1);
}

test('the example of a bond gives the figures that its page states', async () => {
  const { state } = await bookOf('instruments');
  expect(state.positions).toMatchObject([{ cost: '101000.00', marketValue: '101200.00', interest: '1850.00' }]);
  expect(state.dues).toMatchObject([{ amount: '-102850.00' }]);
});

test('the example of a redemption gives the entry that its page shows', async () => {
  const rows = read('docs/units.md').matchAll(/^\| (\d{4}) [^|]*\|([^|]*)\|([^|]*)\|$/gm);
  const shown = Array.from(rows, ([, code, debit, credit]) => `${code} ${debit.trim() || `-${credit.trim()}`}`);
  const { state } = await bookOf('units');
  const moved = state.accounts.filter(({ code }) => !['1002', '4104'].includes(code));
  // Capital was taken on at 1,000,000.00, and the other accounts at nothing.
  const booked = moved.map(
    ({ code, balance }) => `${code} ${code === '4001' ? money(decimal(balance) + integer(1e6)) : balance}`,
  );
  expect(booked.sort()).toEqual(shown.map((line) => line.replaceAll(',', '')).sort());
});

test('every kind, field, purpose and setting of the books has its entry', () => {
  const keysOf = (...schemas) => schemas.flatMap(({ properties }) => Object.keys(properties));
  expect(lacking('instruments', [...INSTRUMENT_KINDS, ...keysOf(Instrument)])).toEqual([]);
  expect(lacking('events', [...CASH_PURPOSES])).toEqual([]);
  const settings = keysOf(CashAccount, ValuationTerms, RegistrarTerms, DistributionTerms);
  expect(settings.filter((key) => !read('docs/terms.md').includes(`.${key}\``))).toEqual([]);
});

test('every alert, flag and event type has its entry', () => {
  const rules = Array.from(read('deploy/prometheus/rules.yml').matchAll(/alert: (\w+)/g), ([, name]) => name);
  expect(lacking('runbook', [...ALERT_REASONS, ...rules])).toEqual([]);
  expect(lacking('concepts', FLAG_CODES)).toEqual([]);
  expect(
    lacking(
      'events',
      BookEvent.anyOf.map(({ title }) => title),
    ),
  ).toEqual([]);
});

const linksOf = (page) =>
  Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([link, path, anchor]) => ({
    link,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

test('every link between pages leads to a page and a heading', () => {
  const anchorsOf = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    linksOf(page).flatMap(({ link, target, anchor }) =>
      existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`,
    ),
  );
  expect(broken).toEqual([]);
});

test('the README links the four guides, and the guides link every other page', () => {
  const guides = ['accountant', 'integrator', 'operator', 'maintainer'].map((reader) => `docs/${reader}.md`);
  const targetsOf = (page) => linksOf(page).map(({ target }) => target);
  expect(targetsOf('README.md')).toEqual(expect.arrayContaining(guides));
  const reached = ['README.md', ...guides, ...guides.flatMap(targetsOf)];
  expect(PAGES.filter((page) => !reached.includes(page))).toEqual([]);
});

test("the accountant's guides name only labels that the console has", () => {
  const source = ['services/console', 'contracts/wording']
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((path) => `${folder}/${path}`))
    .filter((path) => /\.tsx?$/.test(path))
    .map(read)
    .join('\n');
  // Some labels have a side's name filled in.
  const texts = ['管理人', '托管人'].map((side) => source.replace(/\$\{term\(\w+\)\}/g, side)).join('\n');
  const guides = ['accountant', 'evening', 'evening.zh'].map((page) => read(`docs/${page}.md`)).join('\n');
  const labels = Array.from(guides.matchAll(/\*\*([^*]+)\*\*/g), ([, label]) => label);
  expect(labels.length).toBeGreaterThan(50);
  expect(labels.filter((label) => !["'", '`'].some((quote) => texts.includes(quote + label + quote)))).toEqual([]);
});
