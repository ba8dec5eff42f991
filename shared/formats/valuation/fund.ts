import { type Cell, labelled } from '../table/sheet';

const TITLE = /[_\s]*(?:委托)?(?:资产)?(?:\d级科目)?(?:估值(?:报告)?表|估值报告).*$/;
const CODED = /^\(?((?=[A-Z]*\d)[A-Z\d]{6})\)?[_\s-]*(?=\p{Script=Han})(.+)$/u;
const GENERIC = /^(?:证券投资|私募|基金|产品|资产|组合|信托|计划|每日)*$/;

/** The fund that the rows above the header name. */
export function fundOf(rows: Cell[][]): { fundName: string | undefined; fundCode: string | undefined } {
  const texts = rows.flat().map((cell) => String(cell).slice(0, 300));
  const name =
    labelled(rows, /(?:基金|产品|组合|账套|计划)(?:名称|全称)|fund(?: name)?/) ??
    texts.map(fromByline).find(Boolean) ??
    texts.map(fromTitle).find(Boolean);
  // The code may be in the title while the name is taken from another line.
  const coded =
    CODED.exec(name ?? '') ??
    texts.map((text) => CODED.exec(fromTitle(text) ?? '')).find((match) => match && match[2] === name);
  return {
    fundName: coded?.[2] ?? name,
    fundCode: labelled(rows, /(?:基金|产品|组合|账套)(?:代码|编号|编码)|fund code/) ?? coded?.[1],
  };
}

/** `manager___fund___专用表`, with any number of underscores. */
function fromByline(text: string): string | undefined {
  const rest = /^(.*[^_])_+专用表$/.exec(text)?.[1];
  return rest?.replace(rest.includes('__') ? /^.*?__+/ : /^[^_]*\p{Script=Han}_/u, '');
}

function fromTitle(text: string): string | undefined {
  const name = text
    .replace(TITLE, '')
    .replace(/^\d{4}[-年]?\d\d[-月]?\d\d日?[_\s]*|[_\s]*\d{4}[-年]?\d\d[-月]?\d\d日?$/, '');
  return TITLE.test(text) && !GENERIC.test(name) ? name : undefined;
}
