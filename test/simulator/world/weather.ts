import { SERVICES } from '../../../shared/platform/runtime/environment';

/**
 * How often each thing goes wrong in one run, as one time in so many; 0 is never. Each seed leaves some kinds out and
 * makes others common, which finds more than the same mixture every time.
 */
export const weatherOf = (random) => {
  const statements = random.pick([0, 300, 100, 40, 20]);
  const transport = random.pick(['broker', 'broker', 'broker', 'in-process']);
  return {
    transport,
    instances: Object.fromEntries(SERVICES.map((name) => [name, transport === 'broker' && random.oneIn(3) ? 2 : 1])),
    /** How often a step lets others run, where it awaits a store or a send. */
    overlaps: random.pick([1, 2, 2, 5]),
    /** What people and feeds do within this time of each other, they do at once. */
    crowdMs: random.pick([0, 15, 60, 120]) * 60_000,
    impatience: random.pick([0, 20, 5]),
    reorders: !random.oneIn(4),
    repeats: random.pick([0, 8, 3]),
    delays: random.pick([0, 20, 5]),
    sends: random.pick([0, 20, 6]),
    pages: random.pick([0, 8, 3]),
    crashes: random.pick([0, 400, 100]),
    stalls: random.pick([0, 200, 50]),
    read: statements * 10,
    write: statements,
    commit: statements / 2,
    committed: statements / 2,
    /** The most turns that the services get between two happenings. With few, work piles up. */
    pace: random.pick([4, 20, 60]),
    skewMs: {
      'manager-book': random.pick([0, 0, -90_000, 90_000]),
      'custodian-book': random.pick([0, 0, -90_000, 90_000]),
      reconciler: 0,
    },
  };
};
