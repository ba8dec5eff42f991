import type { CashForecast, CashReceipt, CurrencyForecast } from '../../../../../contracts/duties/cash-forecast';
import { doubtNote } from '../../../../../contracts/wording/calendar-doubt';
import { word } from '../../../../../contracts/words';
import { dateIn } from '../../../../../shared/base/zone';
import type { InstructionContext } from '../rules/instruction-context';
import { type AlertDraft, WATCHED_PREFIX } from './alert-draft';

const cashPage = (fund: string) => `payments/cash?fund=${encodeURIComponent(fund)}`;

export function heldReceiptAlert(fund: string, { id, amount, held = [] }: CashReceipt): AlertDraft {
  const details = held.map(({ bookedOn, ...advice }) => {
    const against = bookedOn ? `The book of ${bookedOn} has it already` : `${amount} counts under that reference`;
    return `${advice.amount} on account ${advice.account}, advised by ${advice.by}, is not counted. ${against}.`;
  });
  const title = `${fund}: a receipt under the used reference ${id} is held`;
  return {
    subject: `${WATCHED_PREFIX}receipt/${id}`,
    reason: 'records-repeated',
    severity: 'warning',
    title,
    details,
    page: cashPage(fund),
  };
}

function currencyAlerts(
  context: InstructionContext,
  { currency, days, overdue, shortfall }: CurrencyForecast,
): AlertDraft[] {
  const { fund, nowMs, timeZone, settings } = context;
  const drafts: AlertDraft[] = [];
  const overdrawn = days.find(({ closing }) => closing.startsWith('-'));
  if (shortfall) {
    const { amount, fundBy, pledge, securities } = shortfall;
    const deadline = `${settings.shortfall.fundBy} on ${dateIn(timeZone, Date.parse(fundBy))}${doubtNote(shortfall.fundByDoubt)}`;
    const late = nowMs >= Date.parse(fundBy);
    const details = [
      late ? `It was to be funded by ${deadline}.` : `It must be funded by ${deadline}.`,
      ...(pledge === '0.00' ? [] : [`${late ? 'Now' : 'If it is not,'} securities worth ${pledge} are to be pledged.`]),
      ...securities.map(({ security, quantity, value }) => `${quantity} of ${security} are worth ${value}.`),
    ];
    const title = `${fund} is ${amount} ${currency} short for settlement`;
    const reason = late ? 'funding-missed' : 'settlement-shortfall';
    drafts.push({ subject: `${WATCHED_PREFIX}short/${currency}`, reason, severity: 'critical', title, details });
  } else if (overdrawn) {
    const title = `${fund} would have ${overdrawn.closing} ${currency} on ${overdrawn.date}${doubtNote(overdrawn.doubt)}`;
    const details = overdrawn.flows.map(({ purpose, amount }) => `${amount} for ${word(purpose, 'en')}.`);
    drafts.push({
      subject: `${WATCHED_PREFIX}short/${currency}`,
      reason: 'cash-short',
      severity: 'warning',
      title,
      details,
    });
  }
  // Without a notice in force no one advises receipts, so cash is overdue only once a close shows it missing.
  const late = overdue.filter(({ date }) => context.notice !== undefined || date <= (context.state?.date ?? ''));
  if (late.length > 0) {
    const details = late.map(({ amount, purpose, date }) => `${amount} for ${word(purpose, 'en')}, due on ${date}.`);
    drafts.push({
      subject: `${WATCHED_PREFIX}overdue/${currency}`,
      reason: 'receivable-overdue',
      severity: 'warning',
      title: `${fund} is owed ${currency} that is late`,
      details,
    });
  }
  return drafts;
}

export function forecastAlerts(context: InstructionContext, { currencies, oversales }: CashForecast): AlertDraft[] {
  const oversold = oversales.map(({ security, quantity, since, makeGoodBy, makeGoodByDoubt }): AlertDraft => {
    const severity = context.today >= makeGoodBy ? 'critical' : 'warning';
    const details = [
      `It has been so since ${since}, and must be made good by ${makeGoodBy}${doubtNote(makeGoodByDoubt)}.`,
    ];
    const title = `${context.fund} has oversold ${quantity} of ${security}`;
    return { subject: `${WATCHED_PREFIX}oversale/${security}`, reason: 'oversale', severity, title, details };
  });
  const page = cashPage(context.fund);
  const drafts = [...currencies.flatMap((each) => currencyAlerts(context, each)), ...oversold];
  return drafts.map((draft) => ({ ...draft, page }));
}
