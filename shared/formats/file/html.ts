const TAG = /<(\/?)(table|tr|td|th)(?=[\s>/])[^<>]*>/gi;

/**
 * A page's tables, one after another and with every end tag. HTML lets a page leave those out and put a table in a
 * cell, and the library that reads the tables allows neither.
 */
export function withEndTags(page: string): string {
  const parts: string[] = [];
  /** The tags that are open: a table, then its row, then its cell. */
  const open: string[] = [];
  const closeTo = (depth: number) => {
    while (open.length > depth) parts.push(`</${open.pop()}>`);
  };
  let from = 0;
  for (const { 0: tag, 1: ends, 2: written = '', index } of page.matchAll(TAG)) {
    if (open.length === 3) parts.push(page.slice(from, index));
    from = index + tag.length;
    const name = written.toLowerCase();
    const depth = name === 'table' ? 0 : name === 'tr' ? 1 : 2;
    closeTo(depth);
    if (ends) continue;
    for (const outer of ['table', 'tr'].slice(open.length, depth)) {
      parts.push(`<${outer}>`);
      open.push(outer);
    }
    parts.push(tag.replace(/\/>$/, '>'));
    open.push(name);
  }
  if (open.length === 3) parts.push(page.slice(from));
  closeTo(0);
  return parts.join('');
}
