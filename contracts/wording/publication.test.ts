import { routineOf } from '../terms/terms';
import { publicationSentence } from './publication';
import { LEVEL_NAMES } from './report-names';

test("the default clauses are told in Chinese, and a fund's own is left as written", () => {
  const { precedenceClause, tailClause } = routineOf({});
  for (const clause of [precedenceClause, tailClause]) expect(publicationSentence(clause, 'zh')).not.toMatch(/[a-z]/);
  expect(publicationSentence('Clause 8.2', 'zh')).toBe('Clause 8.2');
});

test('equal unit NAVs over differing net assets are not called a tail difference', () => {
  expect(LEVEL_NAMES['below-precision'][1]).not.toContain('尾差');
});
