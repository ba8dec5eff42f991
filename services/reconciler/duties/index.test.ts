import { DUTY_CHANGES } from '../../../contracts/duties/changes';
import { REPLAYED_CHECKS } from '../../cli/replay/replay-books';
import { migrationsWith } from '../core/schema/migrations';
import { DUTIES } from '.';

const kindsOf = (schemas) => schemas.map(({ properties }) => properties.kind.const).sort();

test("the contracts list each duty's changes, so that the console and the API's document have them", () => {
  const ofDuties = DUTIES.flatMap(({ approvals }) => approvals.map(({ schema }) => schema));
  expect(kindsOf(ofDuties)).toEqual(kindsOf(DUTY_CHANGES));
});

test('replay runs every check of a day but those that read tables of their own', () => {
  const checking = DUTIES.filter(({ dayCheck }) => dayCheck);
  const leftOut = checking.filter(({ dayCheck }) => !REPLAYED_CHECKS.includes(dayCheck));
  expect(leftOut.map(({ name }) => name)).toEqual(['instructions']);
});

test('tables for a migration that does not exist are refused, since they would never be made', () => {
  expect(() => migrationsWith([{ name: 'early', migrations: { 99: 'create table t (a INT);' } }])).toThrow(
    'migration 99, which the duty early adds to',
  );
});
