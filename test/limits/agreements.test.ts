import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRESETS, termsOf } from '../../contracts/presets';
import { LIMIT_TAGS } from '../../contracts/terms/limit-tags';
import { renderLimits } from '../../services/cli/replay/limits-text';
import { limitsTrades } from '../../services/reconciler/duties/limits/rules/evaluation/worsening';
import { parseTerms } from '../../shared/accounting/terms/parse-terms';
import { holding, watched } from './portfolios';

const page = (name) => readFileSync(join(__dirname, `../../docs/${name}.md`), 'utf8');
const upTo = (last, sub = (number) => `${number}`) => Array.from({ length: last }, (_, index) => sub(index + 1));

/** The numbers in each agreement's list of limits, counted from its text. */
const NUMBERED = {
  'flexible-mixed': upTo(19),
  'theme-equity': upTo(21),
  'floating-fee': [...upTo(13), ...upTo(8, (sub) => `14(${sub})`), '15(1)', '15(2)', '16', '17', '18', '19'],
  'overseas-bond': [
    ...upTo(14),
    '14(1)',
    '14(2)',
    '14(3)1',
    '14(3)2',
    '14(4)',
    ...upTo(5, (sub) => `15(${sub})`),
    '16',
    '17',
  ],
  'select-mixed': [],
};

function rowOf(limit) {
  const { clause, title, id, shape, cure } = limit;
  const time = limitsTrades(limit) ? 'none' : cure ? [cure.within, cure.rule].filter(Boolean).join(' ') : 'usual';
  return `| ${clause} | ${title} | \`${id}\` | \`${shape}\` |${shape === 'manual' ? '' : ` ${time}`} |`;
}

describe.each(PRESETS)('$id', (preset) => {
  const { limits, supervision } = termsOf(preset);

  test('has every numbered limit of its agreement, as the docs map them', () => {
    const numbers = limits.flatMap(({ clause }) => / item (.+)/.exec(clause)?.[1] ?? []);
    expect([...new Set(numbers)]).toEqual(NUMBERED[preset.id]);
    const section = page('limit-map').split(`## ${preset.id}\n`)[1].split('\n## ')[0];
    expect(section.split('\n').filter((line) => line.startsWith('| §'))).toEqual(limits.map(rowOf));
    expect(section).toContain(`${supervision.cure.within} ${supervision.cure.rule.replace('-', ' ')}`);
  });
});

test('no scope limit forbids a kind that its preset says the fund may hold', () => {
  const forbidden = PRESETS.flatMap((preset) =>
    termsOf(preset)
      .limits.filter(({ id }) => id === 'scope')
      .map(({ must: { be } }) =>
        preset.scope.value.filter((kind) => ![be, ...be.or].some(({ kinds }) => kinds.includes(kind))),
      ),
  );
  expect(forbidden).toEqual([[], [], [], []]);
});

test("the docs list every tag, and their example of limits gives replay's text", async () => {
  const text = page('limit-terms');
  expect(Object.keys(LIMIT_TAGS).filter((tag) => !text.includes(`| \`${tag}\` |`))).toEqual([]);
  const [{ limits, supervision }] = parseTerms(Buffer.from(/```yaml\n(.*?)```/s.exec(text)[1]));
  const outcome = await watched(
    limits,
    holding([
      ['A', 120000],
      ['B', 850000, null],
    ]),
    { terms: { supervision } },
  );
  const lines = renderLimits(outcome)
    .split('\n')
    .map((line) => line.trim());
  expect(lines.slice(1, 7)).toEqual([
    "Limits on the custodian's book, 2025-03-04: 1 breach, 1 not-evaluated",
    "breach        One company's securities at most 10% of net assets (§3(2) item 3)",
    'A Ltd: 12%, outside by 20000.00',
    'lacks the reference data of B',
    'not-evaluated cash-floor',
    'lacks the reference data of B',
  ]);
  expect(lines).toContain('A Ltd: 12%, outside by 20000.00; passive since 2025-03-04, cure by 2025-03-18');
});
