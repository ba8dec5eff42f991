import { SaxesParser } from 'saxes';
import { checkLimit, damaged, entitiesRefused, truncated } from '../reading/refusals';

export interface Element {
  /** The name without its prefix. Versions and senders use different namespaces for the same element. */
  name: string;
  text: string;
  currency: string | undefined;
  line: number;
  children: Element[];
}

/** Bounds the count and depth of elements before any is built. */
export function checkShape(xml: string, elementsPerCell = 1): void {
  let [count, depth] = [0, 0];
  for (let open = xml.indexOf('<'), close = 0; open >= 0; open = xml.indexOf('<', close)) {
    close = xml.indexOf('>', open);
    if (close < 0) return;
    const next = xml[open + 1];
    if (next === '/') depth--;
    else if (next !== '?' && next !== '!') {
      checkLimit('cells', ++count / elementsPerCell);
      if (xml[close - 1] !== '/') checkLimit('nesting', ++depth);
    }
  }
}

/** Parses a document, or several side by side, as a message and its header often are. */
export function parseXml(text: string): Element {
  if (/<!(DOCTYPE|ENTITY)/i.test(text)) throw entitiesRefused();
  checkShape(text);
  const root: Element = { name: '', text: '', currency: undefined, line: 1, children: [] };
  const open = [root];
  let current = root;
  let ended = false;
  const parser = new SaxesParser({ fragment: true, xmlns: false });
  parser.on('opentag', ({ name, attributes }) => {
    checkLimit('nesting', open.length);
    const local = name.slice(name.indexOf(':') + 1);
    const element = { name: local, text: '', currency: attributes.Ccy, line: parser.line, children: [] };
    current.children.push(element);
    open.push(element);
    current = element;
  });
  const addText = (piece: string) => {
    if (current.children.length === 0) current.text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    open.pop();
    current = open.at(-1) ?? root;
  });
  parser.on('error', ({ message }) => {
    if (ended) throw truncated(`it ends at line ${parser.line}, inside <${current.name.slice(0, 40)}>`);
    throw damaged(`its XML is not well formed at line ${message.slice(0, 120)}`);
  });
  parser.write(text.replace(/<\?xml\s[^<>]{0,200}>/g, (declaration) => declaration.replace(/[^\n]/g, '')));
  ended = true;
  parser.close();
  return root;
}

export const childrenOf = (element: Element | undefined, name: string): Element[] =>
  element?.children.filter((child) => child.name === name) ?? [];

/** The first element at a path such as `Acct/Id/IBAN`. */
export function at(element: Element | undefined, path: string): Element | undefined {
  let found = element;
  for (const name of path.split('/')) found = found?.children.find((child) => child.name === name);
  return found;
}

/** The text at the first of the paths that has any. */
export function textAt(element: Element | undefined, ...paths: string[]): string | undefined {
  for (const path of paths) {
    const text = at(element, path)?.text.trim();
    if (text) return text;
  }
  return undefined;
}

/** The outermost elements below this one that have one of the names. */
export function descendants(element: Element | undefined, ...names: string[]): Element[] {
  return (element?.children ?? []).flatMap((child) =>
    names.includes(child.name) ? [child] : descendants(child, ...names),
  );
}
