import { fundOf } from './fund';

test.each([
  ['青岚稳进一号', '600123'],
  ['青岚稳进二号', undefined],
])("a title's code is taken if the byline names the same fund: %s", (fundName, fundCode) => {
  const rows = [['600123_青岚稳进一号_资产估值表_20250328'], [`云杉银行_${fundName}_专用表`]];
  expect(fundOf(rows)).toEqual({ fundName, fundCode });
});
