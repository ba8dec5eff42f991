import { Document, isScalar, type Node, Pair, visit, YAMLMap, YAMLSeq } from 'yaml';
import { type Preset, Setting, termsOf } from '../../../contracts/presets';
import { Terms } from '../../../contracts/terms/terms';
import { presetNamed } from '../../../shared/accounting/terms/presets';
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

function commented({ id, title, scope, settings }: Preset, fund: string): string {
  const document = new Document();
  const nodeOf = (part: unknown): Node => {
    if (part instanceof Setting) return compact(document.createNode(part.value, { aliasDuplicateObjects: false }));
    if (Array.isArray(part)) {
      return Object.assign(new YAMLSeq(), { items: part.map((item) => noted(nodeOf(item), item)) });
    }
    const pairs = Object.entries(part as object).map(
      ([key, value]) => new Pair(noted(document.createNode(key), value), nodeOf(value)),
    );
    return Object.assign(new YAMLMap(), { items: pairs });
  };
  const root = nodeOf(settings) as YAMLMap<Node, unknown>;
  for (const { key } of root.items) key.spaceBefore = true;
  root.items.unshift(document.createPair('fund', fund));
  document.contents = root;
  document.commentBefore = comment(
    `Preset ${id}: ${title.en}.`,
    '§ is the chapter of the custody agreement that settles a value. DEFAULT marks one that the agreement leaves open: check it against the fund contract.',
    `Instruments, ${sourceOf(scope)} The kinds are ${scope.value.join(', ')}.`,
  );
  return document.toString({ lineWidth: WIDTH });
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
