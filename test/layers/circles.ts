export interface Import {
  file: string;
  specifier: string;
  /** A path from the project's root, or a package's name. */
  target: string;
}

/** All the imports that lead from one file or folder to another. */
interface Step {
  from: string;
  to: string;
  imports: [Import, ...Import[]];
}

type Ends = [from: string, to: string];

/**
 * The two parts of their nearest common folder that an import leads between. A part is a subfolder with all below it,
 * or the folder's own files taken as one.
 */
function foldersOf({ file, target }: Import): Ends {
  const from = [...file.split('/').slice(0, -1), '*'];
  const to = [...target.split('/').slice(0, -1), '*'];
  const depth = from.findIndex((name, index) => name !== to[index]) + 1;
  return [from.slice(0, depth).join('/'), to.slice(0, depth).join('/')];
}

function shortestWay(from: string, to: string, stepsFrom: Map<string, Map<string, Step>>): Step[] | undefined {
  // A Map's iterator also visits what is added meanwhile, which makes this a breadth-first search.
  const ways = new Map<string, Step[]>([[from, []]]);
  for (const [place, way] of ways) {
    if (place === to) return way;
    for (const step of stepsFrom.get(place)?.values() ?? []) if (!ways.has(step.to)) ways.set(step.to, [...way, step]);
  }
  return undefined;
}

const describe = ({ file, specifier }: Import) => `${file} imports '${specifier}'`;

/** Blames each circle on its step with the fewest imports, as that is most often the one to take out. */
function circles(imports: Import[], kind: string, endsOf: (each: Import) => Ends): string[] {
  const stepsFrom = new Map<string, Map<string, Step>>();
  for (const each of imports) {
    const [from, to] = endsOf(each);
    if (from === to) continue;
    const steps = stepsFrom.get(from) ?? new Map<string, Step>();
    stepsFrom.set(from, steps.set(to, { from, to, imports: [each, ...(steps.get(to)?.imports ?? [])] }));
  }
  const all = [...stepsFrom.values()].flatMap((steps) => [...steps.values()]);
  return all
    .sort((a, b) => a.imports.length - b.imports.length)
    .flatMap(({ from, to, imports }) => {
      const back = shortestWay(to, from, stepsFrom);
      if (!back) return [];
      stepsFrom.get(from)?.delete(to);
      const circle = [from, to, ...back.map((step) => step.to)].join(' -> ');
      const others = back.map((step) => `\n    ${describe(step.imports[0])}`).join('');
      return imports.map((each) => `${describe(each)}: no circle between ${kind} (${circle})${others}`);
    });
}

export const folderCircles = (imports: Import[]) => circles(imports, 'folders', foldersOf);

export const fileCircles = (imports: Import[]) => circles(imports, 'files', ({ file, target }) => [file, target]);
