import { bothSides } from '../../../../../contracts/primitives';
import type { Area, Difference } from '../../../../../contracts/reports/report';
import { money } from '../../../../../shared/accounting/decimal/decimal';
import { append, groupBy, must, orderBy, sortedUnion } from '../../../../../shared/base/collections';
import type { DayContext } from '../../day/context/day-context';
import type { Finding } from '../../day/context/finding';
import { tolerates } from '../../matching/tolerance';
import { type Explanation, effectOf, isCash } from '../causes/explanation';
import type { Gap, Row, Share } from '../gaps/gap';
import { isUnpaired, localOf } from '../gaps/leaf-gaps';
import type { LineUp } from '../gaps/line-up';
import { nameOf } from '../gaps/lines';
import { entriesOf } from './entries';
import type { SheetFinding } from './sheet-finding';
import { areWithin, isMaterial, isWithin } from './tolerances';
import { Totals } from './totals';

export interface Root {
  explanation: Explanation;
  finding: SheetFinding;
}

const AREAS: Area[] = ['fx-rate', 'position', 'cash-balance', 'account', 'nav'];

function placeOf(root: Explanation['root']): { area: Area; key: string } {
  if (root.kind === 'subject') return root;
  if (root.kind !== 'leaf') return { area: root.kind === 'holding' ? 'position' : 'nav', key: root.key };
  return isCash(root) ? { area: 'cash-balance', key: root.key } : { area: 'account', key: root.code };
}

const balanceOf = ({ balance }: Pick<Row, 'balance'>, field = 'balance'): Difference => ({
  field,
  ...bothSides((side) => money(balance[side])),
});

/** The sub-accounts that differ. One that is the whole of its account adds nothing to the total. */
const rowDifferences = (rows: readonly Row[]): Difference[] =>
  rows.flatMap((row) => {
    const leaf = must(row.kept.manager ?? row.kept.custodian, 'an account');
    return leaf.name ? balanceOf(row, `${leaf.account} ${leaf.name}`) : [];
  });

/** Makes a break of each root cause, and of each holding, cash account and ledger account that the causes touch. */
export class BalanceBreaks {
  readonly roots: Root[];
  private readonly totals: Totals;
  private readonly anchors = new Set<string>();

  constructor(
    private readonly context: DayContext,
    private readonly lineUp: LineUp,
    private readonly explanations: Explanation[],
  ) {
    this.totals = new Totals(lineUp.sheets);
    // Where a balance has several roots, the one that takes the last of it keeps the balance's own id.
    const roots = explanations.toReversed().map((explanation) => ({ explanation, finding: this.rootOf(explanation) }));
    const byArea = groupBy(roots, ({ finding }) => finding.area);
    this.roots = AREAS.flatMap(
      (area) => byArea.get(area)?.sort(orderBy(({ finding }) => finding.anchor ?? finding.key)) ?? [],
    );
  }

  /** The breaks that the roots cause. */
  consequences(): Finding[] {
    const shares = this.roots.flatMap((root) => root.explanation.shares.map((share) => ({ root, share })));
    const hosts = new Set(this.explanations.map(({ root }) => root));
    const byGap = groupBy(shares, ({ share }) => share.gap);
    const gaps = [
      ...this.lineUp.holdings.filter(({ differences }) => differences[0]),
      ...this.lineUp.leaves.filter(isCash),
    ];
    const own = gaps.filter((gap) => !hosts.has(gap)).map((gap) => this.ofGap(gap, idsIn(byGap.get(gap) ?? [])));
    const byCode = new Map<string, Touch[]>();
    for (const touch of shares.filter(({ share }) => share.gap.kind !== 'units')) {
      const moves = touch.share.moves.filter(({ value }) => value);
      for (const code of new Set(moves.map(({ row }) => row.code))) append(byCode, code, touch);
    }
    return [...own, ...sortedUnion(byCode.keys()).flatMap((code) => this.ofAccount(code, byCode.get(code) ?? []))];
  }

  private rootOf(explanation: Explanation): SheetFinding {
    const { root, cause, facts, shares } = explanation;
    const { area, key } = placeOf(root);
    const anchor = this.anchorOf(explanation, area, key);
    const differences = area === 'account' ? this.accountDifferences(key, shares) : differencesOf(root);
    const finding: SheetFinding = this.findingAt(area, key, anchor, differences, []);
    if (root.kind === 'holding' || root.kind === 'leaf') finding.name = root.name;
    if (root.kind === 'leaf') finding.balance = { code: root.code, leaves: root.lines, security: root.security };
    return Object.assign(finding, {
      cause,
      facts,
      entries: entriesOf(explanation, this.lineUp),
      effect: effectOf(explanation),
      withinTolerance: areWithin(shares, this.context.terms, this.totals),
      material: shares.some(({ quantity }) => quantity),
    });
  }

  private findingAt(area: Area, key: string, anchor: string, differences: Difference[], causedBy: string[]): Finding {
    const finding = this.context.balanceFinding(area, anchor, differences, causedBy);
    return anchor === key ? finding : Object.assign(finding, { key, anchor });
  }

  /** A ledger account can hold several roots, so each goes by its sub-account. */
  private anchorOf({ root, cause }: Explanation, area: Area, key: string): string {
    const inAccount = area === 'account' && !this.continuesAccount(key);
    const own = inAccount
      ? `${key} ${root.kind === 'leaf' ? `${root.key} ${root.security ?? (root.key === key ? root.name : '')}`.trim() : 'holdings'}`
      : key;
    let anchor = own;
    for (let nth = 1; this.anchors.has(`${area} ${anchor}`); nth++) anchor = `${own} ${cause} ${nth}`;
    this.anchors.add(`${area} ${anchor}`);
    return anchor;
  }

  /** Whether the account as a whole was a root on the day before, and has only one difference in it today. */
  private continuesAccount(code: string): boolean {
    if (this.context.yesterday('account', code)?.causedBy.length !== 0) return false;
    const { holdings, leaves } = this.lineUp;
    const isIn = ({ rows }: Gap) => rows.some((row) => row.code === code);
    return !holdings.some(isIn) && leaves.find(isIn) === leaves.findLast(isIn);
  }

  private accountDifferences(code: string, shares: readonly Share[]): Difference[] {
    const gaps = [...new Set(shares.map(({ gap }) => gap))];
    const rows = gaps.flatMap((gap) => gap.rows.filter((row) => row.code === code));
    const locals = gaps.flatMap((gap) => (gap.code === code ? localDifference(gap) : []));
    return [balanceOf({ balance: this.totals.of(code) }), ...rowDifferences(rows), ...locals];
  }

  private ofGap(gap: Gap, causedBy: string[]): Finding {
    const { area, key } = placeOf(gap);
    const anchor = this.anchors.has(`${area} ${key}`) ? `${key} ${gap.code} ${gap.name}` : key;
    this.anchors.add(`${area} ${anchor}`);
    return {
      ...this.findingAt(area, key, anchor, differencesOf(gap), causedBy),
      name: gap.name,
      withinTolerance: isWithin(gap, this.context.terms, this.totals),
      material: isMaterial(gap),
    };
  }

  /** An account's own break is left out if roots in that account show all of its differences. */
  private ofAccount(code: string, touches: Touch[]): Finding[] {
    const unshown = touches.filter(({ root: { finding } }) => finding.area !== 'account' || finding.key !== code);
    const leaves = isCash({ code }) ? [] : touches.flatMap(({ share }) => (share.gap.kind === 'leaf' ? share : []));
    const { manager, custodian } = this.totals.of(code);
    if (unshown.length === 0 || (manager === custodian && leaves.length === 0)) return [];
    const { terms } = this.context;
    const finding = this.context.balanceFinding('account', code, this.accountDifferences(code, leaves), idsIn(touches));
    const withinTolerance =
      tolerates(terms.tolerances?.account, manager, custodian) && areWithin(leaves, terms, this.totals);
    return [{ ...finding, name: nameOf({ code, name: '' }), withinTolerance }];
  }
}

interface Touch {
  root: Root;
  share: Share;
}

const idsIn = (touches: readonly Touch[]): string[] => sortedUnion(touches.map(({ root }) => root.finding.id));

function localDifference(gap: Gap): Difference[] {
  const local = gap.kind === 'leaf' ? localOf(gap.lines) : undefined;
  return local ? [{ field: 'localBalance', ...local }] : [];
}

function differencesOf(root: Explanation['root']): Difference[] {
  if (root.kind === 'subject' || root.kind === 'holding') return root.differences;
  if (root.kind === 'units') return [{ field: 'units', ...bothSides((side) => root.stated[side]?.units ?? null) }];
  return [balanceOf(root), ...localDifference(root), ...(isUnpaired(root.lines) ? rowDifferences(root.rows) : [])];
}
