import { SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT, FEE_ACCOUNTS } from '../../../../../shared/accounting/chart/accounts';
import { sum } from '../../../../../shared/accounting/decimal/decimal';
import { append, groupBy, must } from '../../../../../shared/base/collections';
import { type Gap, type LeafGap, take } from '../gaps/gap';
import { type Claim, FITS, rangeFor, shareOut } from './claim';
import { type Explanation, isCash, only } from './explanation';
import { addsUp, exactSingles, groups, type Proposal, preference, singles, withCharges } from './proposals';

/** With more accounts than this left, a fit that is not exact is as likely to be chance. */
const MOST_ACCOUNTS = 24;
const MOST_HIDDEN = 200;
const MOST_RIVALS = 5;

const isClearedFee = (gap: Gap): boolean =>
  gap.kind === 'leaf' &&
  Object.values(FEE_ACCOUNTS).some(({ payable }) => payable === gap.code) &&
  SIDES.some((side) => !gap.balance[side]);

const gapsOf = ({ account, parts }: Proposal): Gap[] => [account, ...parts.flatMap(({ claim }) => claim.gaps)];

export interface Matches {
  explanations: Explanation[];
  /** Each gap that fits two ways, with some of those that it might go with. */
  rivals: ReadonlyMap<Gap, Gap[]>;
  /** Each balance that stands alone, but whose settlement a trade's price could hide in this cash account. */
  hidden: ReadonlyMap<Gap, LeafGap>;
}

/**
 * Finds the other half of each claim in the accounts, in passes from the strongest evidence to the weakest. A gap that
 * fits two ways in one pass is joined in neither.
 */
export function matchClaims(accounts: LeafGap[], claims: Claim[]): Matches {
  const matcher = new Matcher(accounts, claims);
  matcher.pass((open, free) =>
    exactSingles(
      open.filter((account) => !isCash(account)),
      free.filter(({ needy }) => needy),
    ),
  );
  matcher.pass(exactSingles);
  if (matcher.accounts.length <= MOST_ACCOUNTS) {
    matcher.pass(groups);
    matcher.pass((open, free) =>
      singles(
        open,
        free.filter(({ gaps }) => gaps[0].kind === 'holding'),
        'close',
      ),
    );
    matcher.pass(withCharges);
    for (const fit of FITS) {
      matcher.pass((open, free) => singles(open, free, fit));
      matcher.pass((open, free) => groups(open, free, fit));
    }
    matcher.addHidden();
  }
  return { explanations: matcher.accepted.flatMap(explain), rivals: matcher.rivals, hidden: matcher.hidden };
}

class Matcher {
  readonly accepted: Proposal[] = [];
  readonly rivals = new Map<Gap, Gap[]>();
  readonly hidden = new Map<Gap, LeafGap>();
  private readonly used = new Set<Gap>();
  private readonly numbers = new Map<Gap, number>();

  constructor(
    public accounts: LeafGap[],
    private claims: Claim[],
  ) {}

  pass(propose: (accounts: LeafGap[], claims: Claim[]) => Proposal[]): void {
    if (this.accounts.length === 0) return;
    let open = this.distinct(propose(this.accounts, this.claims));
    if (open.length === 0) return;
    // Each choice can leave another as the only one, but a long chain of those proves little.
    for (let round = 0; round < 4 && open.length > 0; round++) {
      for (const proposal of uncontested(open)) {
        this.accepted.push(proposal);
        for (const gap of gapsOf(proposal)) this.used.add(gap);
      }
      open = open.filter((proposal) => gapsOf(proposal).every((gap) => !this.used.has(gap)));
    }
    for (const proposal of open) this.tie(proposal);
    this.accounts = this.accounts.filter((account) => !this.used.has(account));
    this.claims = this.claims.filter(({ gaps }) => gaps.every((gap) => !this.used.has(gap)));
  }

  /**
   * A large trade's fees or price can hide a smaller amount in the same account. It is joined only if it must be
   * somewhere: a trade, or a fee that one side no longer owes at all.
   */
  addHidden(): void {
    const hosts = this.accepted.filter(
      ({ parts, account }) =>
        sum(parts, ({ range }) => range.likely) !== account.left.value &&
        parts.some(({ range }) => range.low < range.high),
    );
    if (this.claims.length > MOST_HIDDEN) return;
    for (const claim of this.claims) {
      const [gap] = claim.gaps;
      if (this.used.has(gap) || isCash(gap) || (gap.kind === 'holding' && !claim.needy)) continue;
      const parts = FITS.map((fit) => ({ claim, range: rangeFor(claim, fit) }));
      const fitting = hosts.flatMap((host) => {
        const part = parts.find((each) => addsUp([...host.parts, each], host.account));
        return part && claim.accepts(host.account, false) ? { host, part } : [];
      });
      const found = only(fitting);
      if (found && (claim.needy || (isClearedFee(gap) && found.host.account.code === ACCOUNT.bank))) {
        found.host.parts.push(found.part);
        this.used.add(gap);
      } else if (found) this.hidden.set(gap, found.host.account);
    }
  }

  /** Of the proposals that join the same gaps, keeps the better readings. Two halves of one amount have only one. */
  private distinct(proposals: Proposal[]): Proposal[] {
    const number = (gap: Gap) => this.numbers.get(gap) ?? this.numbers.set(gap, this.numbers.size).size - 1;
    const same = groupBy(proposals, (proposal) => gapsOf(proposal).map(number).sort().join());
    return [...same.values()].flatMap((readings) => {
      const best = Math.max(...readings.map(preference));
      const kept = [
        ...groupBy(
          readings.filter((each) => preference(each) === best),
          ({ account }) => account,
        ).values(),
      ];
      const firsts = kept.map(([first]) => must(first, 'a proposal'));
      return firsts.every(({ parts, charge }) => parts.length === 1 && !charge) ? firsts.slice(0, 1) : firsts;
    });
  }

  private tie({ account, parts }: Proposal): void {
    const note = (gap: Gap, rival: Gap) => {
      const known = this.rivals.get(gap) ?? [];
      if (known.length < MOST_RIVALS && !known.includes(rival)) append(this.rivals, gap, rival);
      this.used.add(gap);
    };
    for (const { claim } of parts) {
      note(account, claim.gaps[0]);
      note(claim.gaps[0], account);
    }
  }
}

/** The proposals that no other contests. One that is a trade's only choice wins over those that are nobody's only choice. */
function uncontested(proposals: Proposal[]): Proposal[] {
  const uses = (some: Proposal[]) => {
    const counts = new Map<Gap, number>();
    for (const gap of some.flatMap(gapsOf)) counts.set(gap, (counts.get(gap) ?? 0) + 1);
    return counts;
  };
  const all = uses(proposals);
  const isOnlyChoice = ({ parts }: Proposal) => parts.some(({ claim }) => claim.needy && all.get(claim.gaps[0]) === 1);
  const forced = uses(proposals.filter(isOnlyChoice));
  return proposals.filter((proposal) => {
    const counts = isOnlyChoice(proposal) ? forced : all;
    return gapsOf(proposal).every((gap) => counts.get(gap) === 1);
  });
}

function explain({ account, parts, charge = 0n }: Proposal): Explanation[] {
  const ranges = parts.map(({ range }) => range);
  const amounts = shareOut(account.left.value - charge, ranges);
  const uncertain = parts.filter(
    ({ claim, range }, at) => range.low < range.high && !(claim.certain && amounts[at] === range.likely),
  );
  return parts.map((part, at) => {
    const explanation = part.claim.explain({ ...take(account, { value: amounts[at] ?? 0n }), gap: account });
    if (uncertain.length > 1 && uncertain.includes(part)) explanation.facts.estimated = true;
    return explanation;
  });
}
