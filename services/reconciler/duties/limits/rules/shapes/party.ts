import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { InstrumentKind } from '../../../../../../contracts/events/instruments';
import { INTERBANK_MARKETS, type LimitOf } from '../../../../../../contracts/terms/limits';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import type { LimitContext, Outcome } from '../model/limit-context';
import type { Lists } from '../model/lists';
import type { Deal } from '../model/portfolio';
import { among, fieldOf, isMissing, select } from '../model/select';

type Limit = LimitOf<'party'>;
type Check = NonNullable<Finding['fault']> | Missing | undefined;

/** In a bilateral instrument, such as a deposit or a repo, `issuer` is the other party to the deal. */
const isBilateral = (kind: InstrumentKind): boolean => moduleOf(kind).bilateral;

function checkListed({ list }: Limit, deal: Deal, lists: Lists): Check {
  const { trade, kind, instrument } = deal;
  const parties = [trade.counterparty, isBilateral(kind) ? instrument?.issuer : undefined].filter(
    (party) => party !== undefined,
  );
  if (parties.length === 0) return { what: 'counterparty', of: trade.ref };
  // The list in force on the trade date applies, so taking a counterparty off it does not affect earlier trades.
  const value = parties.find((party) => !lists.has(list, party, trade.date));
  return value === undefined ? undefined : { code: 'not-listed', value };
}

function checkConsent({ list }: Limit, deal: Deal, lists: Lists): Check {
  const { date, counterparty } = deal.trade;
  if (lists.on(list, date)?.size === 0) return undefined;
  const issuer = fieldOf(deal, 'issuer');
  const value = [issuer, counterparty, deal.instrument?.originator]
    .filter((party) => typeof party === 'string')
    .find((party) => lists.has(list, party, date) && !lists.consents(party, deal.security, date));
  if (value !== undefined) return { code: 'no-consent', value };
  if (isMissing(issuer)) return issuer;
  // An exchange does not say who was on the other side, but an interbank deal is made with someone.
  const negotiated = !isBilateral(deal.kind) && among(INTERBANK_MARKETS)(deal.instrument?.market ?? '');
  return negotiated && !counterparty ? { what: 'counterparty', of: deal.trade.ref } : undefined;
}

/** Taking money back from a bank that has left the list, or closing a repo with one, is no new deal with it. */
const unwinds = ({ kind, opening, quantity }: Deal): boolean =>
  isBilateral(kind) && opening * quantity < 0n && opening * (opening + quantity) >= 0n;

/** Whether each trade's other party is on an approved list or, if it is a related party, has consent. */
export function partyOutcome(limit: Limit, { portfolio, lists }: LimitContext): Outcome {
  const { deals, date } = portfolio;
  if (!deals) return { findings: undefined, missing: [{ what: 'trades', of: date }] };
  const missing: Missing[] = [];
  const findings: Finding[] = [];
  const judge = limit.list === 'related-parties' ? checkConsent : checkListed;
  for (const { item, doubt } of select(deals, limit.trades, date, lists)) {
    if (unwinds(item)) continue;
    const { ref, quantity, gross, security } = item.trade;
    const noList: Missing = { what: 'list', of: limit.list };
    const check = lists.on(limit.list, item.trade.date) ? judge(limit, item, lists) : noList;
    if (!check) continue;
    const fault = 'code' in check && !doubt ? check : undefined;
    if (!fault) missing.push(doubt ?? ('what' in check ? check : noList));
    const holdings = [{ name: security, ref, quantity, amount: gross }];
    findings.push({ subject: `${security} ${ref}`, state: fault ? 'outside' : 'unknown', fault, holdings });
  }
  return { findings, missing };
}
