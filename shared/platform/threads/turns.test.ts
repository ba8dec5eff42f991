import { setTimeout } from 'node:timers/promises';
import { Turns } from './turns';

test('turns are taken one at a time, in the order asked for, even after one fails', async () => {
  const ours = new Turns();
  const theirs = new Turns(ours.memory);
  const seen: string[] = [];
  const turns = [ours, theirs, theirs, ours].map((side, index) =>
    side.take(async () => {
      seen.push(`in ${index}`);
      await setTimeout(8 - 2 * index);
      seen.push(`out ${index}`);
      if (index === 1) throw new Error('failed');
    }),
  );
  const ends = await Promise.allSettled(turns);
  expect(seen).toEqual([0, 1, 2, 3].flatMap((index) => [`in ${index}`, `out ${index}`]));
  expect(ends.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
});
