import { otherSide, SIDES } from '../../../../../contracts/primitives';
import type { SheetMemory } from '../../day/context/day-before';
import type { Row } from './gap';

type Pair = SheetMemory['pairs'][number];

/** What is remembered of the balance sheets of the days before. */
export class Earlier {
  readonly navs: Map<string, string[]>;
  private pairs?: Map<string, Pair>;

  constructor(private readonly memory: SheetMemory = { navs: [], pairs: [] }) {
    this.navs = new Map(memory.navs.map((each) => [each.class, each.values]));
  }

  /** Both sides' accounts as they were, for a row that only one side still has. */
  pairOf({ code, kept }: Row): Pair | undefined {
    const side = SIDES.find((each) => !kept[otherSide(each)]);
    const leaf = side && kept[side];
    if (!leaf) return undefined;
    this.pairs ??= new Map(
      this.memory.pairs.flatMap((pair) =>
        SIDES.map((each) => [[each, pair.code, pair[each][0], pair[each][1]].join('\n'), pair] as const),
      ),
    );
    return this.pairs.get([side, code, leaf.account, leaf.name].join('\n'));
  }
}
