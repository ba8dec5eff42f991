const FULL_WIDTH_OFFSET = 0xfee0;
const DOT_LOOKALIKE = '\u2024';
// A security code such as 600519.SH comes first, so that it is left fit to be copied into a search.
const DOTTED =
  /((?<![\w.-])\d{5,9}\.(?:SH|SZ|BJ|HK|IB|OF)(?![\w/?#-]|[.:]\w))|(?<=\S)\.(?=\p{L}{2})|\d(?:\.\d{1,3}){3,}/gu;

/**
 * One line that no chat client reads as a mention, a tag or a link.
 * The robots have no escapes, so the characters that start those become look-alikes.
 */
export function inert(text: string): string {
  return text
    .toWellFormed()
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
    .replace(/[<>@[\]]|:(?=\/\/)/g, (mark) => String.fromCharCode(mark.charCodeAt(0) + FULL_WIDTH_OFFSET))
    .replace(DOTTED, (dotted, security) => security ?? dotted.replaceAll('.', DOT_LOOKALIKE));
}
