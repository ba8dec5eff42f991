export const sum = (figures: readonly number[]): number => figures.reduce((total, figure) => total + figure, 0);

/** By nearest rank, so it is always a figure that was measured. */
export function percentile(figures: readonly number[], percent: number): number {
  const figure = figures.toSorted((a, b) => a - b)[Math.ceil((figures.length * percent) / 100) - 1];
  if (figure === undefined) throw new Error('Nothing was measured');
  return figure;
}

export const median = <K extends string>(runs: readonly Record<K, number>[], key: K): number =>
  percentile(
    runs.map((run) => run[key]),
    50,
  );

/** Runs each in turn, `runs` times over, so that a change in the machine's speed falls on all alike. */
export async function alternating<T extends unknown[]>(
  runs: number,
  ...works: { [I in keyof T]: () => Promise<T[I]> }
): Promise<{ [I in keyof T]: T[I][] }> {
  const results = works.map((): unknown[] => []);
  for (let run = 0; run < runs; run++) for (const [index, work] of works.entries()) results[index]?.push(await work());
  return results as { [I in keyof T]: T[I][] };
}
