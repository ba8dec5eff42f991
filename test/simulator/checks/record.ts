/** The accepted events of a fund, or of no fund, that nothing has voided. A rival correction may still have beaten one. */
export function unvoided({ accepted }, side, fund) {
  const events = [...accepted[side].values()].filter((event) => event.fund === fund);
  const voided = new Set(events.flatMap(({ replaces, target }) => [replaces, target]));
  return events.filter(({ id }) => !voided.has(id));
}

/** Those of them that are sure to stand, as they are no corrections. */
export const originals = (run, side, fund) => unvoided(run, side, fund).filter(({ replaces }) => !replaces);

const TEXTS = ['type', 'ref', 'date', 'security', 'side', 'account', 'purpose', 'class', 'kind', 'settleDate'];
const FIGURES = ['quantity', 'price', 'amount', 'fees', 'units'];

/** Equal for two events that are one record under two ids, however their figures are spelt. */
export const likenessOf = (event) =>
  [
    ...TEXTS.map((field) => event[field]),
    ...FIGURES.map((field) => event[field]?.replace(/\.0*$|(\.\d*[1-9])0+$/, '$1')),
  ].join();
