import { reconcilerEntry } from '../../../services/reconciler/reconciler';
import { sha256 } from '../../../shared/base/digest';
import { BOOK_MIGRATIONS } from '../../../shared/book/storage/tables';

/** A migration is put together from the core's and the duties' parts, so the order of its statements may change. */
const digestOf = (migration) =>
  sha256(
    migration
      .split(';')
      .map((statement) => statement.trim().replace(/\s+/g, ' '))
      .filter(Boolean)
      .sort()
      .join(';'),
  );

// A store that has run a migration never runs it again, so a statement added to it would reach only new stores.
test('the migrations of 0.1.0 have the statements that they were released with', () => {
  expect([reconcilerEntry.migrations[0], BOOK_MIGRATIONS[0]].map(digestOf)).toEqual([
    '4186370b72976b43185704c8f7c4b22710612b462e13a5952c1c0bae50c13433',
    'cd2611ab0dd2ded7b6ed1adf8ac9d7ba7564a6e5e0a43217ce7952bdec173a40',
  ]);
});
