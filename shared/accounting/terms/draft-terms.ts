import type { LeafBalance, StatedClass, ValuationStatement } from '../../../contracts/files/statements';
import { type Preset, Setting, termsOf } from '../../../contracts/presets/preset';
import { LIMITS } from '../../../contracts/primitives';
import { Terms } from '../../../contracts/terms/terms';
import { DRAFT_NOTES } from '../../../contracts/wording/draft-terms';
import type { Pair } from '../../../contracts/words';
import { conform } from '../../base/schema';
import { ACCOUNT } from '../chart/accounts';
import { mainFirst } from '../chart/main-account';
import { decimal, divide, format } from '../decimal/decimal';

export interface DraftNote {
  /** The setting that it is about, such as `fees.custody` or `classes[1].salesServiceFee`. */
  field: string;
  summary: string;
  summaryZh: string;
}

export interface DraftedTerms {
  terms: Terms;
  /** What the table does not show, and someone must fill in or check. */
  notes: DraftNote[];
}

type ShareClass = Terms['classes'][number];
type CashAccount = NonNullable<Terms['cashAccounts']>[number];
type Say = (field: string, words: Pair) => void;

/** Stands for a rate that is not known. Nothing is judged by it. */
const UNKNOWN_RATE = '0';

/**
 * Terms under which a valuation table is taken on as it is. A preset gives the settings that a table does not show, but
 * of its rates only those that its agreement settles.
 */
export function draftTerms(table: ValuationStatement, fund: string, preset?: Preset): DraftedTerms {
  const notes: DraftNote[] = [];
  const say: Say = (field, [summary, summaryZh]) => notes.push({ field, summary, summaryZh });
  const rate = (field: string, agreed?: string) => {
    say(field, agreed ? DRAFT_NOTES.presetRate(field, agreed) : DRAFT_NOTES.rate(field));
    return agreed ?? UNKNOWN_RATE;
  };
  const base = preset && termsOf(preset);
  const { currency = 'CNY', calendar = 'XSHG' } = base ?? {};
  const fees = {
    ...base?.fees,
    management: rate('fees.management', citedFee(preset, 'management')),
    custody: rate('fees.custody', citedFee(preset, 'custody')),
  };
  const { classes, charged } = classesOf(table, currency, base?.classes ?? [], say);
  for (const [index, item] of classes.entries()) {
    if (charged.has(item.id) || item.salesServiceFee)
      item.salesServiceFee = rate(`classes[${index}].salesServiceFee`, item.salesServiceFee);
  }
  const [name, code] = [asName(table.fundName), asName(table.fundCode)];
  if (!name) say('name', DRAFT_NOTES.name());
  const drafted = {
    fund,
    ...(name && { name }),
    ...(code && code !== fund && { otherNames: [code] }),
    currency,
    calendar,
    navDecimals: navDecimalsOf(table, base?.navDecimals, say),
    fees,
    classes,
    cashAccounts: cashAccountsOf(table, currency),
  };
  say('currency', DRAFT_NOTES.market(currency, calendar));
  // The drafted settings come first in the document, and also win over the preset's.
  const terms = withRatesFor({ ...drafted, ...base, ...drafted });
  return { terms: conform(Terms, terms, 'terms-invalid'), notes };
}

function citedFee(preset: Preset | undefined, fee: 'management' | 'custody'): string | undefined {
  const fees = preset?.settings.fees;
  const setting = fees instanceof Setting ? undefined : fees?.[fee];
  return setting?.chapter ? setting.value : undefined;
}

const asName = (text = ''): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, LIMITS.nameLength)
    .trim();

/** A class that has no units today is kept, as it may have some tomorrow. */
function classesOf(table: ValuationStatement, currency: string, ofPreset: ShareClass[], say: Say) {
  const stated: Pick<StatedClass, 'class' | 'currency'>[] =
    table.classes.length > 0 ? table.classes : [{ class: ofPreset[0]?.id ?? 'A' }];
  const ids = stated.map((item) => item.class);
  const classes = stated.map((item): ShareClass => {
    const { convertedFrom = '', currency: _, ...settings } = ofPreset.find(({ id }) => id === item.class) ?? {};
    const own = item.currency && item.currency !== currency && { currency: item.currency };
    return { id: item.class, ...settings, ...own, ...(own && ids.includes(convertedFrom) && { convertedFrom }) };
  });
  // A money fund's classes need only their units, which are each worth 1.
  const isPartial = ({ netAssets, units }: StatedClass) =>
    units === undefined || (netAssets === undefined && decimal(units) !== 0n && table.netAssets !== table.units);
  if (ids.length > 1 && table.classes.some(isPartial)) say('classes', DRAFT_NOTES.classFigures());
  const payers = table.balances
    .filter(({ code }) => code === ACCOUNT.salesServiceFeePayable)
    .map((leaf) => (ids.length === 1 ? ids : ids.filter((id) => namesClass(leaf, id))));
  if (payers.some(({ length }) => length !== 1)) say('classes', DRAFT_NOTES.serviceFeeClass());
  return { classes, charged: new Set(payers.filter(({ length }) => length === 1).flat()) };
}

/** A class's letter may follow the fund's code, but is no part of a longer word. Nor is its number of a longer one. */
export function namesClass({ name, account }: Pick<LeafBalance, 'name' | 'account'>, id: string): boolean {
  const own = id.match(/[\p{L}\p{N}]+/gu)?.join('.*') ?? '$^';
  const pattern = /^\d/.test(id) ? `(?<!\\d)${own}(?!\\d)` : `(?<![A-Z])${own}(?![A-Z\\d])|${own}类`;
  return [name, account].some((text) => new RegExp(pattern, 'u').test(text.normalize('NFKC')));
}

/** In order of how usual they are. */
const NAV_DECIMALS = [4, 3, 5, 6, 8, 7, 2];

/** A spreadsheet may drop or add zeros, so the decimals are those to which net assets ÷ units give the stated NAVs. */
function navDecimalsOf(table: ValuationStatement, ofPreset: number | undefined, say: Say): number {
  const inFull = ({ netAssets, units = '0', unitNav, currency }: Partial<StatedClass>) =>
    netAssets && unitNav && !currency && decimal(units) !== 0n ? [{ netAssets, units, unitNav }] : [];
  const ofClasses = table.classes.flatMap(inFull);
  const navs = ofClasses.length > 0 ? ofClasses : inFull(table);
  const fitting = NAV_DECIMALS.filter((places) =>
    navs.every((nav) => divide(decimal(nav.netAssets), decimal(nav.units), places) === decimal(nav.unitNav)),
  );
  const placesOf = (text: string) => text.split('.')[1]?.length ?? 0;
  const beside = (table.figures ?? []).filter(({ figure }) => figure.endsWith('Nav')).map(({ value }) => value);
  const shown = [table.unitNav, ...navs.map(({ unitNav }) => unitNav), ...beside];
  const needed = Math.min(8, Math.max(...shown.map((text) => placesOf(format(decimal(text))))));
  const written = Math.max(0, ...beside.map(placesOf));
  const possible = fitting.filter((places) => places >= needed);
  const likely = [written >= 3 ? written : undefined, ofPreset];
  const decimals =
    likely.find((places) => places !== undefined && possible.includes(places)) ??
    possible[0] ??
    fitting[0] ??
    Math.max(needed, 4);
  if (fitting.length === 0 || (decimals !== written && possible.some((places) => places < decimals)))
    say('navDecimals', DRAFT_NOTES.navDecimals(decimals));
  return decimals;
}

function cashAccountsOf({ cash }: ValuationStatement, base: string): CashAccount[] {
  // Payment instructions and feeds call the current account `bank`.
  const [main] = mainFirst(
    cash.filter(({ code, term, currency = base }) => code === ACCOUNT.bank && !term && currency === base),
  );
  const nameOf = ({ account, name }: LeafBalance) =>
    asName(cash.filter((leaf) => leaf.name === name).length === 1 ? name : '') || account;
  return cash.map((leaf) => ({
    account: leaf === main ? 'bank' : nameOf(leaf),
    code: ([ACCOUNT.reserve, ACCOUNT.margin] as const).find((each) => each === leaf.code) ?? ACCOUNT.bank,
    // Without the foreign amount the table gives no rate, and the book would wait for one.
    ...(leaf.currency && leaf.currency !== base && leaf.local && { currency: leaf.currency }),
  }));
}

/** A preset lists only the currencies of its own fund as having a direct rate. */
function withRatesFor(terms: Terms): Terms {
  const { valuation, classes, cashAccounts = [] } = terms;
  if (!valuation?.directRates || valuation.directRates.includes('USD')) return terms;
  const held = [...classes, ...cashAccounts].flatMap(({ currency }) => currency ?? []);
  return { ...terms, valuation: { ...valuation, directRates: [...new Set([...valuation.directRates, ...held])] } };
}
