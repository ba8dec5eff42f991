import { TermsHistory } from '../../shared/terms/terms-history';
import { failureLike } from './failure-like';
import { Stage } from './world/stage';

let stage;
beforeAll(async () => {
  stage = await Stage.build();
});
afterEach(() => jest.restoreAllMocks());

describe('the simulator fails when', () => {
  test('a move to a newer method also takes the days before it', async () => {
    const { on } = TermsHistory.prototype;
    jest.spyOn(TermsHistory.prototype, 'on').mockImplementation(function (date) {
      return { ...on.call(this, date), method: this.latest.method };
    });
    await failureLike(stage, /not each by its own method/, { kinds: ['trading'] });
  });
});
