import type { HeldPosition, HoldingsStatement } from '../../../contracts/files/statements';
import { format, money } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { checkLimit, damaged, invalidAt, truncated, unknownFile } from '../reading/refusals';
import { identify } from '../reading/security';
import { type Field, firstLine, invalidField, swiftDate, swiftFigure } from './fields';

interface Block {
  name: string;
  line: number;
  fields: Field[];
  blocks: Block[];
}

export function readMt535(fields: Field[]): HoldingsStatement[] {
  const messages: { general: Block; body: Block[] }[] = [];
  for (const block of blocksOf(fields)) {
    if (block.name === 'GENL') messages.push({ general: block, body: [] });
    else if (messages.length === 0) throw damaged(`line ${block.line} comes before the GENL block`);
    else messages.at(-1)?.body.push(block);
  }
  return messages.map(({ general, body }) => statementOf(general, body));
}

function blocksOf(fields: Field[]): Block[] {
  const top: Block[] = [];
  const open: Block[] = [];
  for (const field of fields) {
    if (field.tag === '16R') {
      const block = { name: firstLine(field), line: field.line, fields: [], blocks: [] };
      (open.at(-1)?.blocks ?? top).push(block);
      checkLimit('nesting', open.push(block));
    } else if (field.tag === '16S') {
      if (open.pop()?.name !== firstLine(field)) throw invalidField(field, 'closes a block that is not open');
    } else if (open.length > 0) open.at(-1)?.fields.push(field);
    else throw invalidField(field, 'stands outside every block');
  }
  const unclosed = open.at(-1);
  if (unclosed) throw truncated(`block ${quoted(unclosed.name)} at line ${unclosed.line} does not end`);
  return top;
}

/** The fields of a block itself, never of its sub-blocks, whose balances repeat parts of its own. */
function qualified(block: Block, tag: string, qualifier: string): { value: string; field: Field }[] {
  return block.fields
    .filter((field) => field.tag.startsWith(tag) && firstLine(field).startsWith(`:${qualifier}/`))
    .map((field) => ({ value: firstLine(field).replace(/^:\w{4}\/\w*\//, ''), field }));
}

const valueAt = (block: Block, tag: string, qualifier: string) => qualified(block, tag, qualifier)[0]?.value;

function statementOf(general: Block, body: Block[]): HoldingsStatement {
  const plain = (tag: string) => general.fields.filter((field) => field.tag === tag).map(firstLine)[0] ?? '';
  const [stated] = qualified(general, '98', 'STAT');
  const known = stated || general.fields[0]?.type === '535';
  if (!known || valueAt(general, '22', 'STST') || body.some(({ name }) => !/^(SUBSAFE|FIN|ADDINFO)$/.test(name))) {
    throw unknownFile(`the SWIFT message at line ${general.line} is no statement of holdings (MT535) with a date`);
  }
  if (plain('23G').startsWith('CANC')) throw invalidAt(`line ${general.line}`, 'the message cancels a statement');
  const [sequence = '', continuation = 'ONLY'] = plain('28E').split('/');
  const number = Number.parseInt(sequence, 10) || 1;
  const page = { number, first: number === 1, last: continuation !== 'MORE' };
  const basis = valueAt(general, '22', 'STBA');
  return {
    kind: 'holdings',
    source: { format: 'mt535', row: general.line },
    account: valueAt(general, '97', 'SAFE') ?? null,
    date: stated && swiftDate(stated.value.slice(0, 8), stated.field),
    basis: basis === 'TRAD' ? 'traded' : basis === 'SETT' ? 'settled' : undefined,
    changesOnly: valueAt(general, '22', 'CODE') === 'DELT' || undefined,
    number: valueAt(general, '13', 'STAT'),
    ref: valueAt(general, '20', 'SEME'),
    page: page.first && page.last ? undefined : page,
    positions: body.flatMap((block) => {
      if (block.name === 'FIN') return [positionOf(block, undefined)];
      const account = valueAt(block, '97', 'SAFE');
      return block.blocks.filter(({ name }) => name === 'FIN').map((held) => positionOf(held, account));
    }),
  };
}

function positionOf(block: Block, account: string | undefined): HeldPosition {
  const lines = block.fields.find(({ tag }) => tag === '35B')?.lines.map((line) => line.trim()) ?? [];
  const isin = /^ISIN *([A-Z0-9]{12})/.exec(lines[0] ?? '')?.[1];
  const codes = lines.map((line) => /^\/(\w{2,4})\/(.+)$/.exec(line));
  const name = lines.filter((_, index) => !codes[index] && !(isin && index === 0)).join(' ') || undefined;
  const others = codes.flatMap((code) => (code ? [{ scheme: code[1] ?? '', id: code[2] ?? '' }] : []));
  const security = identify(isin, others) ?? name;
  // A bond may have its amortised balance beside its face amount.
  const balances = qualified(block, '93', 'AGGR');
  const balance = balances.find(({ value }) => !value.startsWith('AMOR')) ?? balances[0];
  if (!security || !balance) {
    throw invalidAt(`line ${block.line}`, 'the holding lacks its security (:35B:) or its balance (:93B::AGGR)');
  }
  const [price] = qualified(block, '90B', 'MRKT');
  const [value] = qualified(block, '19A', 'HOLD');
  return {
    security,
    quantity: format(signedFigure(balance, /^\w{4}\/(N?)(.*)$/)),
    name,
    isin,
    face: /^(FAMT|AMOR)/.test(balance.value) || undefined,
    account,
    price: price && format(signedFigure(price, /^\w{4}\/()[A-Z]{3}(.*)$/)),
    marketValue: value && money(signedFigure(value, /^(N?)[A-Z]{3}([\d,.]*)$/)),
    row: block.line,
  };
}

function signedFigure({ value, field }: { value: string; field: Field }, pattern: RegExp): bigint {
  const [, negative, digits] = pattern.exec(value) ?? [];
  return negative ? -swiftFigure(digits, field) : swiftFigure(digits, field);
}
