/** The encoding that a byte-order mark declares. Without one, text is UTF-8. */
export function markedEncoding(head: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  return 'utf-8';
}

export const NOT_UTF8 = 'the text is not UTF-8 (it may be GBK or another code page); save it as UTF-8';
