import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { sha256 } from '../../../shared/base/digest';
import { breaksBetween } from './breaks';
import { mapInner } from './shape';

/** From the project's root. */
export const BASELINE = 'test/upgrades/interface/baseline.jsonl';

const LONGEST_INLINE = 40;

const mapSides = (sides, change) =>
  Object.fromEntries(Object.entries(sides).map(([side, shape]) => [side, change(shape)]));

/** A line for each name, and one for each distinct shape under a digest: written out in full they take megabytes. */
function pack(surface) {
  const shapes = new Map();
  const share = (whole) => {
    const shape = mapInner(whole, share);
    const text = JSON.stringify(shape);
    if (text.length <= LONGEST_INLINE) return shape;
    const id = `#${sha256(text).slice(0, 10)}`;
    shapes.set(id, shape);
    return id;
  };
  const names = Object.entries(surface).map(([name, sides]) => [name, mapSides(sides, share)]);
  return [names, [...shapes]].flatMap((lines) => lines.map((line) => `${JSON.stringify(line)}\n`).sort()).join('');
}

export function readBaseline(path) {
  const lines = new Map(
    readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  const expand = (shape) => mapInner(typeof shape === 'string' ? lines.get(shape) : shape, expand);
  return Object.fromEntries(
    [...lines].filter(([name]) => !name.startsWith('#')).map(([name, sides]) => [name, mapSides(sides, expand)]),
  );
}

/** Writes the baseline, unless that would hide a break and `force` is not set. */
export function refreshBaseline(path, surface, { force = false } = {}) {
  const breaks = existsSync(path) ? breaksBetween(readBaseline(path), surface) : [];
  const written = force || breaks.length === 0;
  if (written) writeFileSync(path, pack(surface));
  return { breaks, written };
}
