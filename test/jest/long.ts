/**
 * Use it in place of `test` for a case that is slow, or that varies a path which another test covers. `npm test` skips
 * it, and `npm run test:long` runs it.
 */
export const long = globalThis.IS_QUICK_GATE ? test.skip : test;

/** How many cases a property tries. */
export const runs = ({ quick, full }) => (globalThis.IS_QUICK_GATE ? quick : full);
