/**
 * An English message as the code writes it, and its Chinese. `{0}` stands for a value, which is copied, and `[0]` for
 * another phrase, which is translated too. The English has them in the order of their numbers.
 */
export type Phrase = readonly [en: string, zh: string];

const GAP = /\{\d\}|\[\d\]/g;
const LONGEST = 2000;

/** Translates messages that are made, and stored, in English. It gives nothing unless it knows every part. */
export function translatorOf(phrases: readonly Phrase[]): (message: string) => string | undefined {
  let patterns: ReturnType<typeof patternOf>[] | undefined;
  const translate = (message: string): string | undefined => {
    patterns ??= phrases.map(([en]) => patternOf(en));
    for (const [at, { words, pattern }] of message.length > LONGEST ? [] : patterns.entries()) {
      const parts = words.every((part) => message.includes(part)) && pattern.exec(message)?.slice(1);
      if (!parts) continue;
      let known = true;
      const chinese = phrases[at]?.[1].replace(GAP, (gap) => {
        const part = parts[Number(gap[1])] ?? '';
        const said = gap.startsWith('{') ? part : translate(part);
        known &&= said !== undefined;
        return said ?? '';
      });
      if (known) return chinese;
    }
    return undefined;
  };
  return translate;
}

/** A gap takes a quoted text whole, so that a user's words are never taken for those of the message. */
function patternOf(english: string) {
  const words = english.split(GAP);
  const literals = words.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return { words, pattern: new RegExp(`^${literals.join('((?:"(?:[^"\\\\…]|\\\\.)*["…]|[^"])+?)')}$`, 'su') };
}
