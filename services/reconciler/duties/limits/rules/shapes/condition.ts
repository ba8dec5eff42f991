import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import { type LimitOf, RATINGS } from '../../../../../../contracts/terms/limits';
import { monthsAfter } from '../../../../../../shared/accounting/calendar/period';
import { abs, decimal, format } from '../../../../../../shared/accounting/decimal/decimal';
import { judgeRatio } from '../model/judge-ratio';
import type { LimitContext, Outcome } from '../model/limit-context';
import type { Holding } from '../model/portfolio';
import { fitsSelection, lacking, select, withField } from '../model/select';
import { exactly } from '../model/span';

type Fault = NonNullable<Finding['fault']>;
/** A fault, or the missing fact that prevents the check, or undefined if the holding meets the condition. */
type Check = Fault | Missing | undefined;

const MOODYS: Record<string, string> = {
  Aaa: 'AAA',
  Aa: 'AA',
  A: 'A',
  Baa: 'BBB',
  Ba: 'BB',
  B: 'B',
  Caa: 'CCC',
  Ca: 'CC',
};

/** A rating's place on the long-term scale, or -1. Structured finance has `sf` after it. */
function rankOf(rating: string): number {
  const plain = rating
    .normalize('NFKC')
    .replace(/\s/g, '')
    .replace(/\(?sf\)?$/i, '')
    .replace(/[−–]/, '-');
  const [, grade = '', notch = '2'] = /^([A-C]a*)([123])?$/.exec(plain) ?? [];
  const translated = MOODYS[grade];
  return RATINGS.indexOf(translated ? translated + ['+', '', '-'][Number(notch) - 1] : plain.toUpperCase());
}

const checkRating = (holding: Holding, least: string): Check =>
  withField(holding, 'rating', (value): Check => {
    if (rankOf(value) < 0) return lacking(holding, 'rating');
    return rankOf(value) > RATINGS.indexOf(least) ? { code: 'rating', value } : undefined;
  });

const checkTerm = (holding: Holding, months: number): Check =>
  withField(holding, 'interestFrom', (start) =>
    withField(
      holding,
      'maturity',
      (value): Check => (value > monthsAfter(start, months) ? { code: 'term', value } : undefined),
    ),
  );

/**
 * Checks the ratio of what the fund received to what it gave: securities to cash in a reverse repo, and cash to
 * securities in a repo.
 */
const checkCover = (holding: Holding, min: string): Check =>
  withField(holding, 'collateralValue', (value): Check => {
    const [cash, securities] = [exactly(abs(holding.quantity)), exactly(decimal(value))];
    const { state, ratio = '0' } =
      holding.quantity < 0n ? judgeRatio(cash, securities, { min }, 2) : judgeRatio(securities, cash, { min }, 2);
    return state === 'outside' ? { code: 'cover', value: ratio } : undefined;
  });

function checksOf({ must }: LimitOf<'condition'>, holding: Holding, { portfolio, lists }: LimitContext): Check[] {
  const fits = !must.be || fitsSelection(holding, must.be, portfolio.date, lists);
  // The book treats a security with no reference data as a share, but that does not prove that it is allowed.
  const allowed =
    fits === true && (must.be?.kinds || must.be?.currencies) && !holding.instrument
      ? lacking(holding, 'reference-data')
      : fits;
  return [
    allowed === true ? undefined : allowed || { code: 'not-allowed', value: holding.kind },
    must.minRating ? checkRating(holding, must.minRating) : undefined,
    must.maxTermMonths ? checkTerm(holding, must.maxTermMonths) : undefined,
    must.minCover ? checkCover(holding, must.minCover) : undefined,
  ];
}

/** What each selected holding must meet, such as a lowest rating or a longest term. */
export function conditionOutcome(limit: LimitOf<'condition'>, context: LimitContext): Outcome {
  const { portfolio, lists } = context;
  const missing: Missing[] = [];
  const findings = select(portfolio.holdings, limit.holdings, portfolio.date, lists).flatMap(({ item, doubt }) => {
    const checks = checksOf(limit, item, context).filter((check) => check !== undefined);
    if (checks.length === 0) return [];
    const fault = doubt ? undefined : checks.find((check) => 'code' in check);
    missing.push(...(doubt ? [doubt] : []), ...checks.filter((check) => 'what' in check));
    return {
      subject: item.security,
      state: fault ? 'outside' : 'unknown',
      fault,
      ratedOn: fault?.code === 'rating' ? item.instrument?.ratedOn : undefined,
      holdings: [{ name: item.security, quantity: format(item.quantity), amount: item.position.marketValue }],
    } satisfies Finding;
  });
  return { findings, missing };
}
