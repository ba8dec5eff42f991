import { at } from '../../service/harness';
import { MINUTE } from '../world/world';
import { decideLater } from './requests';

/** The market shuts for a day, as for a typhoon, and the calendar may hear of it only after the day was valued. */
async function declareHoliday(run, fund) {
  const date = run.world.random.pick(fund.days);
  const span = { name: 'XSHG', from: date, until: date, closed: [date] };
  const { approval } = await run.client.attempt('admin', 'PUT', '/v1/calendars/XSHG', span);
  if (approval) decideLater(run, fund, approval);
}

export function* calendarHappenings(run, fund) {
  const { random } = run.world;
  if (random.oneIn(12)) {
    const atMs = at(random.pick(fund.days), '09:00') + random.between(0, 900) * MINUTE;
    yield { atMs, act: () => declareHoliday(run, fund) };
  }
}
