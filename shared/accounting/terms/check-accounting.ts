import { routineOf, type Terms } from '../../../contracts/terms/terms';
import { quoted, refusing } from '../../base/input-error';
import { decimal } from '../decimal/decimal';

const refuseIf = refusing('terms-invalid');

/** Throws if the settings that the books are kept by contradict each other. */
export function checkAccountingTerms(terms: Terms): void {
  const { currency: base, classes, cashAccounts = [], registrar = {}, valuation = {} } = terms;
  classes.forEach(({ convertedFrom, currency = base, ...own }, index) => {
    if (convertedFrom === undefined) return;
    const field = `classes[${index}].convertedFrom`;
    const other = classes.find(({ id }) => id === convertedFrom);
    refuseIf(
      !other || (other.currency ?? base) !== base,
      field,
      `must name a class in ${base}, not ${quoted(convertedFrom)}`,
    );
    refuseIf(currency === base, field, `is only for a class with a currency other than ${base}`);
    for (const [setting, usual] of [
      ['salesServiceFee', '0'],
      ['par', '1'],
    ] as const) {
      const differs = decimal(own[setting] ?? usual) !== decimal(other?.[setting] ?? usual);
      refuseIf(
        differs,
        `classes[${index}].${setting}`,
        `must be that of class ${quoted(convertedFrom)}, whose NAV it shares`,
      );
    }
  });
  cashAccounts.forEach(({ dayCount, interestRate }, index) => {
    refuseIf(dayCount && !interestRate, `cashAccounts[${index}].dayCount`, 'is set, but there is no interestRate');
  });
  const lag = routineOf(terms).confirmationLagDays;
  for (const key of ['subscriptionDays', 'redemptionDays', 'conversionDays'] as const) {
    refuseIf(
      (registrar[key] ?? lag) < lag,
      `registrar.${key}`,
      `is less than confirmationLagDays, ${lag}, so cash would move before its confirmation`,
    );
  }
  const { directRates } = valuation;
  refuseIf(directRates?.includes(base), 'valuation.directRates', `lists the fund's own currency, ${base}`);
  const crossed = [...classes, ...cashAccounts].find(
    ({ currency = base }) => currency !== base && !directRates?.includes(currency),
  );
  refuseIf(
    directRates && crossed && base !== 'USD' && !directRates.includes('USD'),
    'valuation.directRates',
    `lacks USD, through which ${crossed?.currency} would be crossed`,
  );
}

/** Throws if a later version changes a setting that existing balances depend on. */
export function checkAccountingChange(before: Terms, terms: Terms): void {
  const since = `in the version effective from ${terms.effectiveFrom}`;
  terms.classes.forEach((entry, index) => {
    const old = before.classes.find(({ id }) => id === entry.id);
    const settings = [
      ['currency', terms.currency],
      ['convertedFrom', ''],
      ['par', '1'],
    ] as const;
    for (const [setting, usual] of settings) {
      const meaning = (text = usual) => (setting === 'par' ? decimal(text) : text);
      refuseIf(
        old && meaning(old[setting]) !== meaning(entry[setting]),
        `classes[${index}].${setting}`,
        `changes ${since}; add a new class`,
      );
    }
  });
  for (const { account, interestRate } of before.cashAccounts ?? []) {
    const kept = terms.cashAccounts?.find((entry) => entry.account === account);
    // Without a rate the bank's next payment would be income, on top of what has accrued for it.
    refuseIf(
      interestRate !== undefined && kept?.interestRate === undefined,
      'cashAccounts',
      `loses the interestRate of ${quoted(account)} ${since}; to stop accruing, set it to 0`,
    );
  }
}
