import type { Language } from '../../../contracts/words';
import type { Cell, Grid } from './grid';

/** The page runs and loads nothing, so that it is the same when saved to a file. */
export const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE = `@page { size: A4 landscape; margin: 14mm }
body { font: 10pt/1.4 system-ui, sans-serif; color: #000; background: #fff }
h1 { font-size: 15pt } h2 { font-size: 11pt; margin: 1.4em 0 .4em; break-after: avoid }
table { border-collapse: collapse } tr { break-inside: avoid }
th, td { border: 1px solid #999; padding: 2pt 5pt; text-align: left; vertical-align: top; overflow-wrap: break-word }
caption { text-align: left; padding-bottom: 4pt } .long { overflow-wrap: anywhere; min-width: 10em }
td.short { white-space: nowrap }
.figure { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
footer { display: flex; gap: 4em; margin-top: 4em; break-inside: avoid }
footer p { flex: 1; border-top: 1px solid; padding-top: 3pt }`;

const SIGNATURES = { en: ['For the manager', 'For the custodian', 'Date'], zh: ['管理人签章', '托管人签章', '日期'] };

/** A table is never narrower than its longest words, so one such as a path could push it off the paper. */
const LONG_WORD = /[!-~]{21}/;

/** A date or a short Chinese word, which a long sentence beside it would squeeze onto two lines. */
const SHORT = /^(\d{4}-\d\d-\d\d|\p{Script=Han}{2,4})$/u;

const classOf = (text: string) => (LONG_WORD.test(text) ? ' class="long"' : SHORT.test(text) ? ' class="short"' : '');

const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function rowOf(cells: readonly Cell[], tag: 'th' | 'td'): string {
  const shown = (cell: Cell) =>
    typeof cell === 'string'
      ? `<${tag}${classOf(cell)}>${escaped(cell)}</${tag}>`
      : `<td class="figure">${escaped(cell.figure.replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en')))}</td>`;
  return `<tr>${cells.map(shown).join('')}</tr>\n`;
}

function tableOf({ name, caption, header, rows }: Grid): string {
  const head = header === undefined ? '' : `<thead>${rowOf(rows[header] ?? [], 'th')}</thead>`;
  const body = rows.slice(header === undefined ? 0 : header + 1).map((cells) => rowOf(cells, 'td'));
  return `<h2>${escaped(name)}</h2>\n<table>${caption ? `<caption>${escaped(caption)}</caption>` : ''}${head}<tbody>\n${body.join('')}</tbody></table>\n`;
}

export const printedPage = (title: string, grids: readonly Grid[], language: Language): string => `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta http-equiv="content-security-policy" content="${PAGE_POLICY}">
<title>${escaped(title)}</title><style>${STYLE}</style></head>
<body><h1>${escaped(title)}</h1>
${grids.map(tableOf).join('')}<footer>${SIGNATURES[language].map((line) => `<p>${line}</p>`).join('')}</footer></body></html>
`;
