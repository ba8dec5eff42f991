import { securityOf } from './security';

test.each([
  ['600519', undefined, '600519.SH'],
  ['878', undefined, '000878.SZ'],
  ['sh600519', undefined, '600519.SH'],
  ['600519.SS', undefined, '600519.SH'],
  ['000001.XSHE', undefined, '000001.SZ'],
  ['600519 CH Equity', undefined, '600519.SH'],
  ['920001', undefined, '920001.BJ'],
  ['113052', undefined, '113052.SH'],
  ['128134', undefined, '128134.SZ'],
  ['02208', undefined, '02208.HK'],
  ['700.HK', undefined, '00700.HK'],
  ['700', 'HK', '00700.HK'],
  ['H02208', undefined, '02208.HK'],
  ['H89023', 'IB', 'H89023.IB'],
  ['US0378331005', undefined, 'US0378331005'],
])('%s in market %s is %s', (written, market, security) => {
  expect(securityOf(written, market)).toBe(security);
});
