import { join, relative } from 'node:path';

/** The folder that holds `shared` and `services`: the build, or the sources when tests run from them. */
const ROOT = join(__dirname, '../../..');
const BUILD = __filename.endsWith('.ts') ? join(ROOT, 'dist') : ROOT;

/** The path of something that `npm run build` makes. */
export const inBuild = (...parts: string[]): string => join(BUILD, ...parts);

/** The compiled copy of a module, given its `__filename`. A module that is already compiled is its own copy. */
export const compiledCopyOf = (filename: string): string => inBuild(relative(ROOT, filename).replace(/\.ts$/, '.js'));
