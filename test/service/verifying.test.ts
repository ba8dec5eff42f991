import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { verify } from '../../services/cli/upkeep/verify';
import { POSTING_RULES } from '../../shared/accounting/ledger/entries';
import { serialiseDay, unpackDay } from '../../shared/book/stored/packed-day';
import { cash, FRI, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { editStore, readStore, scratchFolder } from './harness';
import { withOperators } from './operators';

const rig = withOperators();
const scratch = scratchFolder();
let copies = 0;

beforeAll(async () => {
  const fund = await rig.load([cash('I1', '1.00')], [], { days: [TUE, WED] });
  await fund.change('manager', {
    kind: 'correction',
    book: 'manager',
    events: [cash('I2', '10000.00', { id: 'fix' })],
  });
  await fund.change('custodian', { kind: 'attribute-error', date: TUE, cause: 'manager-data' });
  await fund.change('custodian', { kind: 'suspend', from: FRI });
  for (const action of [
    { action: 'assign', assignee: 'manager-desk' },
    { action: 'reason', code: 'timing' },
    { action: 'accept', until: FRI, text: 'Known' },
  ]) {
    const [{ id, revision }] = await fund.roots();
    await rig.manager.post('/v1/breaks/actions', { breaks: [{ id, revision }], do: action });
  }
  await rig.admin.put('/v1/calendars/OWN', { name: 'OWN', from: TUE, until: FRI, closed: [] });
  expect(await twinbook(['backup', '--data', rig.service.folder, '--out', join(scratch, 'backup')])).toMatchObject({
    status: 0,
  });
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => rmSync(scratch, { recursive: true }));

/** What `verify` says of a copy of the stores, after `edit` has had it. */
async function verdictAfter(edit = async (_folder) => {}, json = true) {
  const data = join(scratch, `copy-${copies++}`);
  cpSync(join(scratch, 'backup'), data, { recursive: true });
  await edit(data);
  const printed = jest.spyOn(console, 'log').mockImplementation(() => {});
  printed.mockClear();
  const status = await verify({ data, json });
  const text = printed.mock.calls.join('\n');
  return { status, ...(json ? JSON.parse(text) : { text }) };
}

test('what nobody has touched is intact', async () => {
  expect(await verdictAfter()).toMatchObject({ status: 0, intact: true });
});

long.each([
  [
    'reconciler',
    "update breaks set assignee = 'custodian-desk' where assignee is not null",
    'the assignee or reason of break',
  ],
  ['reconciler', 'update breaks set assignee = null, reason_code = null', 'the assignee or reason of break'],
  ['reconciler', "update breaks set reason_code = 'other'", 'the assignee or reason of break'],
  ['reconciler', "update breaks set status = 'accepted'", 'the acceptance of break'],
  [
    'reconciler',
    "update breaks set accepted_until = '2026-01-01' where status = 'accepted'",
    'the acceptance of break',
  ],
  ['reconciler', "update funds set suspensions = '[]'", 'the suspension of valuation of F1'],
  [
    'reconciler',
    "update days set error_cause = 'force-majeure' where error_cause is not null",
    `the cause of the error of F1 ${TUE}`,
  ],
  ['reconciler', 'update days set error_cause = null', `the cause of the error of F1 ${TUE}`],
  [
    'reconciler',
    `update days set error_cause = 'market-data' where date = '${WED}'`,
    `the cause of the error of F1 ${WED}`,
  ],
  ['reconciler', "update approvals set answers = replace(answers, 'booked', 'refused')", 'approval 1 is not as'],
  ['reconciler', 'update approvals set approver = null', 'approval 2 is not as'],
  ['manager-book', 'update days set method = 1', 'is not filed as its content says'],
  ['manager-book', `update days set stands = 0 where date = '${TUE}'`, 'does not follow the day that stands before it'],
  [
    'manager-book',
    `update settings set value = replace(value, '[]', '["${WED}"]') where key = 'OWN'`,
    'its copy of the setting calendar OWN',
  ],
])('in the %s, this is an alteration: %s', async (store, statement, named) => {
  expect(await verdictAfter(async (folder) => editStore(folder, store, statement))).toEqual({
    status: 1,
    intact: false,
    altered: expect.stringContaining(named),
  });
});

describe('a release that books a record otherwise', () => {
  beforeEach(() => {
    const { movement } = POSTING_RULES[1];
    jest
      .spyOn(POSTING_RULES[2], 'movement')
      .mockImplementation((record) => movement({ ...record, purpose: 'other-income' }));
  });

  long('is told from an alteration, with each day and the first figure that differs', async () => {
    const verdict = await verdictAfter();
    expect(verdict).toMatchObject({
      status: 1,
      intact: false,
      rebuiltDifferently: [{ book: 'manager', date: TUE, method: 2 }],
    });
    expect(verdict.rebuiltDifferently[0].difference).toMatch(
      /^state\.accounts\[\d+\]\.code is stored as "6011", and rebuilds as "6\d+"$/,
    );
    expect(verdict.altered).toBeUndefined();
    expect((await verdictAfter(undefined, false)).text).toMatch(/^REBUILDS DIFFERENTLY\./);
  });

  long('does not hide one', async () => {
    const edit = async (folder) => editStore(folder, 'reconciler', "update funds set suspensions = '[]'");
    expect((await verdictAfter(edit)).altered).toContain('the suspension');
  });
});

test('a day that was rewritten with a digest to match is an alteration', async () => {
  const { altered } = await verdictAfter(async (folder) => {
    const where = `where date = '${WED}'`;
    const [row] = readStore(folder, 'custodian-book', `select * from days ${where}`);
    const day = await unpackDay(row);
    day.state.classes[0].unitNav = '2.0000';
    const { digest, pack } = serialiseDay(day, row.previous_digest);
    const state = (await pack()).state.toString('hex');
    editStore(folder, 'custodian-book', `update days set digest = '${digest}', state = x'${state}' ${where}`);
  });
  expect(altered).toBe(`custodian-book: F1 ${WED}, version 1, is not the day that the reconciler was sent`);
});
