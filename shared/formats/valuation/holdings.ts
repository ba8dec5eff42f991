import type { LeafBalance, ValuedPosition } from '../../../contracts/files/statements';
import { abs, type Decimal, decimal, format, money } from '../../accounting/decimal/decimal';
import { marketIn, securityOf } from '../reading/security';
import { chartCodeOf, isInvestmentCode, namesOf } from './chart-code';
import { isTermDeposit, kindOf } from './kinds';
import { type Account, isGain, lineage } from './tree';

const ADJUSTMENT = /冲抵|冲销|抵销|溢折价|折溢价|利息调整|减值准备/;

export interface Valuing {
  worth: (account: Account) => Decimal;
  atMarket: boolean;
  securityOf: (account: Account) => string;
  quoteOf: (account: Account) => Pick<ValuedPosition, 'price' | 'currency'>;
  foreignOf: (account: Account) => { currency?: string; cost?: Decimal; worth?: Decimal };
}

/** Splits the leaf accounts into holdings and other balances, with liabilities negative. */
export function splitLeaves(
  leaves: Account[],
  valuing: Valuing,
): { positions: ValuedPosition[]; balances: LeafBalance[] } {
  const positions: ValuedPosition[] = [];
  const balances: LeafBalance[] = [];
  const byGroup = new Map<string, ValuedPosition>();
  for (const leaf of leaves) {
    const code = chartCodeOf(leaf);
    const sign = leaf.code.startsWith('2') ? -1n : 1n;
    const [worth, cost] = [sign * valuing.worth(leaf), sign * (leaf.cost ?? 0n)];
    const place = { name: leaf.name, account: leaf.code, code, row: leaf.row + 1 };
    // Twinbook's own tables name each holding, loans included, and sign its quantity.
    const named = valuing.securityOf(leaf);
    const written = named || (isInvestmentCode(code) ? writtenSecurity(leaf) : undefined);
    const own = valuing.foreignOf(leaf);
    const { currency } = own;
    const local = own.worth ? money(sign * own.worth) : undefined;
    const group = `${leaf.code.replaceAll('.', '').slice(0, 6)} ${written}`;
    const gain = lineage(leaf).some(isGain);
    const adjusts = gain || lineage(leaf).some(({ name }) => ADJUSTMENT.test(name));
    const held = adjusts && !code.startsWith('3') ? byGroup.get(group) : undefined;
    if (written && leaf.quantity && (named || !adjusts)) {
      // A short position is often written with a plain quantity and a negative value.
      const inferred = worth < 0n && !code.startsWith('1') ? -abs(leaf.quantity) : leaf.quantity;
      const what = kindOf(leaf, code, written);
      const position = {
        security: named || securityIn(leaf, written, code, what.kind),
        quantity: format(named ? sign * leaf.quantity : inferred),
        cost: money(cost),
        marketValue: money(worth),
        ...(valuing.atMarket ? valuing.quoteOf(leaf) : { shadowValue: money(sign * (leaf.marketValue ?? cost)) }),
        ...(local && own.cost !== undefined && { local: { cost: money(sign * own.cost), marketValue: local } }),
        ...what,
        ...place,
      };
      positions.push(position);
      byGroup.set(group, position);
    } else if (held) {
      held.local = undefined;
      held.marketValue = money(decimal(held.marketValue) + worth);
      if (!gain) held.cost = money(decimal(held.cost) + cost);
    } else if (worth !== 0n) {
      const term = code === '1002' && isTermDeposit(leaf);
      balances.push({ ...place, balance: money(worth), ...(currency && { currency, local }), ...(term && { term }) });
    }
  }
  return { positions, balances };
}

/** The end of an account code that is a security's own code. */
function writtenSecurity({ code, parent }: Account): string | undefined {
  if (/^\d{4}[.-]/.test(code)) return /^\d{4}(?:[.-]\w{1,3})+?[.-]([^.-]{4}.*|[A-Z.]+ \w+)$/.exec(code)?.[1];
  const bare = code.replace(/[. ][A-Z]{2,4}$/, '');
  const above = parent?.code.length ?? 0;
  const start = above >= 8 ? above : bare.length >= 13 ? 8 : 6;
  return bare.length - start >= 4 ? code.slice(start) : undefined;
}

function securityIn(leaf: Account, written: string, code: string, kind: ValuedPosition['kind']): string {
  if (code.startsWith('3')) return written.replace(/[. ][A-Z]{2,4}$/, '');
  // Only the parent accounts' names are used. A security's name, such as 上海机场, does not give its market.
  const market = lineage(leaf)
    .slice(1)
    .map(({ name }) => marketIn(name))
    .find(Boolean);
  // A share's code is a surer sign of its exchange than an account's name.
  if (code === '1102' && /^[036]\d{5}$/.test(written) && market !== 'HK') return securityOf(written);
  const unlisted = kind === 'fund' && !isListedFund(leaf, written);
  if (!market && code === '1108' && !/[. ]/.test(written) && !(kind && /^\d{6}$/.test(written))) return written;
  return securityOf(written, market ?? (unlisted ? 'OF' : undefined));
}

/** A listed open-ended fund (LOF) has one code on the exchange and off it, so its account says which is held. */
function isListedFund(leaf: Account, written: string): boolean {
  if (!/^(5[0-268]|1[568])/.test(written) || written.startsWith('519')) return false;
  const above = namesOf(leaf).slice(1).join();
  return !/^(16|50[12])/.test(written) || !/开放式/.test(above) || /场内|(?<![非未])上市|LOF|ETF/.test(above);
}
