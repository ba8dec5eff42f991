import { setTimeout } from 'node:timers/promises';
import { ThreadLock } from './thread-lock';

test('the lock is held by one at a time, in the order asked for, even after one fails', async () => {
  const ours = new ThreadLock();
  const theirs = new ThreadLock(ours.memory);
  const seen: string[] = [];
  const results = [ours, theirs, theirs, ours].map((side, index) =>
    side.take(async () => {
      seen.push(`in ${index}`);
      await setTimeout(8 - 2 * index);
      seen.push(`out ${index}`);
      if (index === 1) throw new Error('failed');
    }),
  );
  const ends = await Promise.allSettled(results);
  expect(seen).toEqual([0, 1, 2, 3].flatMap((index) => [`in ${index}`, `out ${index}`]));
  expect(ends.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
});
