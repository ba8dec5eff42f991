import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const FENCED = /^ *```(.*)\n([\s\S]*?)^ *```$/gm;

export const blocksOf = (page) =>
  Array.from(read(page).matchAll(FENCED), ([, language, text]) => ({ page, language, text }));

/** The first block in that language on a page of `docs/`. */
export const example = (name, language) => blocksOf(`docs/${name}.md`).find((each) => each.language === language).text;

/** All that stands in backticks outside the blocks. */
export const SPANS = PAGES.flatMap((page) =>
  Array.from(
    read(page)
      .replace(FENCED, '')
      .matchAll(/`([^`]+)`/g),
    ([, text]) => ({ page, text: text.replaceAll('\n', ' ') }),
  ),
);
