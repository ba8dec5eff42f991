import { Document, isScalar, type Node, Pair, visit, YAMLMap, YAMLSeq } from 'yaml';
import { type Preset, Setting, termsOf } from '../../../contracts/presets';
import { Terms } from '../../../contracts/terms/terms';
import type { DraftedTerms } from '../../../shared/accounting/terms/draft-terms';
import { presetNamed } from '../../../shared/accounting/terms/presets';
import { sameContent } from '../../../shared/base/digest';
import { conform } from '../../../shared/base/schema';

export interface InitFlags {
  preset: string;
  fund: string;
  json?: boolean;
}

const WIDTH = 120;

/** The text of a new fund's terms. */
export function initTerms({ preset: name, fund, json }: InitFlags): string {
  const preset = presetNamed(name);
  const terms = conform(Terms, { fund, ...termsOf(preset) }, 'terms-invalid');
  return json ? `${JSON.stringify(terms, null, 2)}\n` : commented(preset, fund);
}

const sourceOf = ({ chapter, note }: Setting<unknown>): string => `${chapter ?? 'DEFAULT'}: ${note}`;

const comment = (...lines: string[]): string =>
  lines
    .flatMap((line) => line.match(/\S.{0,105}(?=\s|$)|\S+/g) ?? [])
    .map((line) => ` ${line}`)
    .join('\n');

function commented(preset: Preset, fund: string): string {
  const document = new Document();
  const root = nodeOf(document, preset.settings) as YAMLMap<Node, unknown>;
  for (const { key } of root.items) key.spaceBefore = true;
  root.items.unshift(document.createPair('fund', fund));
  document.contents = root;
  document.commentBefore = comment(...aboutPreset(preset));
  return document.toString({ lineWidth: WIDTH });
}

/** Drafted terms, with each note above its setting. What is left as the preset has it keeps the preset's comments. */
export function commentedDraft({ terms, notes }: DraftedTerms, preset?: Preset): string {
  const document = new Document();
  const [settings, plain] = [preset?.settings, preset && termsOf(preset)].map(
    (part) => new Map(Object.entries(part ?? {})),
  );
  const pairs = Object.entries(terms).map(([key, value]) => {
    const own = notes.filter(({ field }) => field.split(/[.[]/)[0] === key);
    const setting = own.length === 0 && sameContent(value, plain?.get(key)) ? settings?.get(key) : undefined;
    const name = Object.assign(noted(document.createNode(key), setting), { spaceBefore: key !== 'fund' });
    if (own.length > 0) name.commentBefore = comment(...own.flatMap(({ summary, summaryZh }) => [summary, summaryZh]));
    return new Pair(name, setting ? nodeOf(document, setting) : compact(document.createNode(value)));
  });
  document.contents = Object.assign(new YAMLMap(), { items: pairs });
  document.commentBefore = comment(
    'Drafted from a valuation table. Read each note before use.',
    '根据估值表起草，使用前请逐条阅读注释。',
    ...(preset ? aboutPreset(preset) : []),
  );
  return document.toString({ lineWidth: WIDTH });
}

const aboutPreset = ({ id, title, scope }: Preset): string[] => [
  `Preset ${id}: ${title.en}.`,
  '§ is the chapter of the custody agreement that settles a value. DEFAULT marks one that the agreement leaves open: check it against the fund contract.',
  `Instruments, ${sourceOf(scope)} The kinds are ${scope.value.join(', ')}.`,
];

function nodeOf(document: Document, part: unknown): Node {
  if (part instanceof Setting) return compact(document.createNode(part.value, { aliasDuplicateObjects: false }));
  if (Array.isArray(part)) {
    return Object.assign(new YAMLSeq(), { items: part.map((item) => noted(nodeOf(document, item), item)) });
  }
  const pairs = Object.entries(part as object).map(
    ([key, value]) => new Pair(noted(document.createNode(key), value), nodeOf(document, value)),
  );
  return Object.assign(new YAMLMap(), { items: pairs });
}

function noted(node: Node, part: unknown): Node {
  if (part instanceof Setting) node.commentBefore = comment(sourceOf(part));
  return node;
}

/** Puts each short list or map of plain values on one line. */
function compact(node: Node): Node {
  visit(node, {
    Collection(_, collection) {
      const values = collection.items.map((item) => (item instanceof Pair ? item.value : item));
      collection.flow = values.every(isScalar) && JSON.stringify(collection).length < WIDTH - 20;
    },
  });
  return node;
}
