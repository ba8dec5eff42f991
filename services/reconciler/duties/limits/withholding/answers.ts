import { mayUseFund, type User } from '../../../../../contracts/api/access';
import type { InstructionFinding } from '../../../../../contracts/duties/instructions';
import type { Finding } from '../../../../../contracts/duties/limit-results';
import { explainFinding } from '../../../../../contracts/wording/instructions';
import { withoutFigures } from '../../../../../contracts/wording/limits';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { orderBy } from '../../../../../shared/base/collections';
import { loadRules } from '../../../../../shared/book/stored/rules';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { Db } from '../../../core/context/reconciler';
import { SHOWN } from '../rules/evaluation/evaluate';

// A limit across a manager's funds counts their holdings. What is stored is hashed, so they are withheld when served.

/** A user, or a channel. */
export type Audience = Pick<User, 'funds'>;

/** Whether a limit's figures may count other funds. One that the terms no longer have may have done so. */
export function countsOthers(rules: Rules | undefined, id: string): boolean {
  const versions = rules?.terms.versions.flatMap(({ limits = [] }) => limits.filter((limit) => limit.id === id)) ?? [];
  return versions.length === 0 || versions.some((limit) => limit.shape === 'issue' && limit.across !== 'fund');
}

/** Says of a limit whether its figures are withheld. */
export type Hides = (limit: string) => boolean;

/** Undefined if the audience may read every fund that has ever been counted with this one. */
export async function hiddenIn(db: Db, audience: Audience, fund: string): Promise<Hides | undefined> {
  if (audience.funds === 'all') return undefined;
  const managers = db.db.selectFrom('limit_families').select('manager').where('fund', '=', fund);
  const family = await db.db.selectFrom('limit_families').select('fund').where('manager', 'in', managers).execute();
  if (family.every((member) => mayUseFund(audience, member.fund))) return undefined;
  const rules = await loadRules(commonTables(db), fund);
  return (limit) => countsOthers(rules, limit);
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.prototype.toString.call(value) === '[object Object]';
const isShared = (value: unknown): value is Finding =>
  isObject(value) && typeof value.others === 'string' && Array.isArray(value.holdings);
const isSentence = (value: unknown): value is InstructionFinding => isObject(value) && value.code === 'limit-breached';

/** The total, the ratio and the headroom would each give the others' part away, and the base says what they hold. */
const bare = ({ subject, state, bound, holdings, moreHoldings }: Finding): Finding => ({
  ...{ subject, state, bound, holdings, moreHoldings },
  withheld: true,
});

/** So would their order, and which of many were nearest to the limit. */
const unranked = (findings: Finding[]): Finding[] =>
  findings
    .filter(({ state }) => state === 'outside' || findings.length < SHOWN.findings)
    .sort(orderBy(({ state, subject }) => `${+(state !== 'outside')} ${subject}`))
    .map(bare);

function sentenceWithheld(finding: InstructionFinding): InstructionFinding {
  const { value, valueZh } = finding;
  const facts = { ...finding, value: value && withoutFigures(value), valueZh: valueZh && withoutFigures(valueZh) };
  return { ...facts, message: explainFinding(facts, 'en') };
}

/** Whatever is under an object with a `fund` is that fund's. What has nothing to withhold is not copied. */
function withheld(value: unknown, fund: string, hiddenOf: (fund: string) => Hides | undefined): unknown {
  if (Array.isArray(value) && isShared(value[0])) return hiddenOf(fund) ? unranked(value) : value;
  if (isShared(value)) return hiddenOf(fund) ? bare(value) : value;
  if (isSentence(value)) return hiddenOf(fund)?.(value.subject) ? sentenceWithheld(value) : value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withheld(item, fund, hiddenOf));
    return items.some((item, place) => item !== value[place]) ? items : value;
  }
  if (!isObject(value)) return value;
  const own = typeof value.fund === 'string' ? value.fund : fund;
  let copy = value;
  for (const [field, part] of Object.entries(value)) {
    const shown = withheld(part, own, hiddenOf);
    if (shown !== part) copy = { ...copy, [field]: shown };
  }
  return copy;
}

/** Any answer, without the figures that count funds which the audience may not read. `fund` is whose it is. */
export async function withholdFrom(db: Db, audience: Audience, answer: unknown, fund = ''): Promise<unknown> {
  if (audience.funds === 'all') return answer;
  // The first pass only finds the funds to ask about.
  const hidden = new Map<string, Hides | undefined>();
  withheld(answer, fund, (each) => void hidden.set(each, undefined));
  for (const each of hidden.keys()) hidden.set(each, await hiddenIn(db, audience, each));
  return hidden.size === 0 ? answer : withheld(answer, fund, (each) => hidden.get(each));
}
