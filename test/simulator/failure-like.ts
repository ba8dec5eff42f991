import { simulate } from './simulate';

const SEARCHED = 150;

// A search mostly ends within ten seeds, but how soon changes with the script.
jest.setTimeout(300_000);

/** Plays seeds until one fails in the way wanted, and returns what it printed. */
export async function failureLike(stage, wanted, options = {}) {
  const others = [];
  for (let seed = 1; seed <= SEARCHED; seed++) {
    const failure = await simulate(stage, seed, options).then(
      () => '',
      ({ message }) => message,
    );
    if (wanted.test(failure)) return { seed, failure };
    if (failure) others.push(failure.split('\n')[0]);
  }
  throw new Error(`no seed failed with ${wanted}. Other failures: ${others.join('; ')}`);
}
