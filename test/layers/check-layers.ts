import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { fileCircles, folderCircles, type Import } from './circles';
import { LAYERS, type Layer, PURE_PACKAGES, RESTRICTIONS } from './layers';
import { parseSource } from './parse-source';

const SOURCE_FOLDERS = ['contracts', 'shared', 'services'];
const CODE = /\.[cm]?[jt]sx?$/;
const TEST_CODE = /\.(test|fixture)\.tsx?$/;
const GLOB: Record<string, string> = { '**': '.*', '*': '[^/]*', '{': '(', ',': '|', '}': ')', '.': '\\.' };

const matches = (path: string, patterns: string[]): boolean =>
  patterns.some((pattern) => new RegExp(`^${pattern.replace(/\*\*|./g, (part) => GLOB[part] ?? part)}$`).test(path));

const layerOf = (file: string): Layer | undefined => LAYERS.find(({ files }) => matches(file, [files]));

function listSources(root: string): string[] {
  return SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((path) =>
      posix.join(folder, ...path.split(sep)),
    ),
  )
    .filter((file) => CODE.test(file) && !TEST_CODE.test(file))
    .sort();
}

/** The source file at a path that is written as imports write it: with no ending, or with `.js` for `.ts`. */
function sourceAt(path: string, sources: Set<string>): string | undefined {
  const stem = path.replace(/\.js$|\/$/, '');
  return [`${stem}.ts`, `${stem}.tsx`, path, `${stem}/index.ts`, `${stem}/index.tsx`].find((file) => sources.has(file));
}

function brokenLayerRule({ files, imports }: Layer, target: string): string[] {
  if (layerOf(target)?.files === files || matches(target, imports)) return [];
  return [`the layer ${files} may import only ${['itself', ...imports].join(', ')}`];
}

const brokenPackageRule = ({ files, pure }: Layer, name: string): string[] =>
  pure && !matches(name, PURE_PACKAGES) ? [`the layer ${files} is pure, and may use only PURE_PACKAGES`] : [];

const brokenRestrictions = (file: string, target: string): string[] =>
  RESTRICTIONS.filter(
    ({ targets, except = [], within = ['**'], onlyFor }) =>
      matches(target, targets) && !matches(target, except) && matches(file, within) && !matches(file, onlyFor),
  ).map(({ rule }) => rule);

/** Everything in the project at `root` that breaks a rule of `layers.ts` or closes a circle, a message for each. */
export function checkLayers(root: string): string[] {
  const sources = new Set(listSources(root));
  const problems: string[] = [];
  const imports: (Import & { loads: boolean })[] = [];

  for (const file of sources) {
    const layer = layerOf(file);
    if (!layer) {
      problems.push(`${file}: every source file must be in a layer`);
      continue;
    }
    const { mentions, impureUses } = parseSource(file, readFileSync(join(root, file), 'utf8'));
    for (const read of layer.pure ? impureUses : []) {
      problems.push(
        `${file} uses ${read}: the layer ${layer.files} is pure, and must be given the time and all else that it needs`,
      );
    }
    for (const { specifier, loads } of mentions) {
      if (specifier === undefined) {
        problems.push(`${file} imports a computed name: an import must be written out, so that it can be checked`);
        continue;
      }
      const refuse = (rules: string[]) =>
        problems.push(...rules.map((rule) => `${file} imports '${specifier}': ${rule}`));
      if (!/^[./]/.test(specifier)) {
        refuse([...brokenPackageRule(layer, specifier), ...brokenRestrictions(file, specifier)]);
        continue;
      }
      const path = posix.join(posix.dirname(file), specifier);
      const target = sourceAt(path, sources);
      if (target) {
        imports.push({ file, specifier, target, loads });
        refuse([...brokenLayerRule(layer, target), ...brokenRestrictions(file, target)]);
      } else if (path !== 'package.json') refuse(['only source files may be imported, and no test or fixture']);
    }
  }
  // Files of one folder may name each other's types, since that circle is gone when the code runs.
  return [...problems, ...folderCircles(imports), ...fileCircles(imports.filter(({ loads }) => loads))];
}
