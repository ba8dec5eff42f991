import { SIDES } from '../../../contracts/primitives';
import { methodOn } from './routine';
import { same } from './same';

/** Each day that stands says that it was closed by the method in force on its date. */
export async function checkMethods({ client, world }, fund, { closed }) {
  for (const side of SIDES) {
    const days = await client.list(`/v1/books/${side}/funds/${fund.fund}/days`);
    const methods = days.filter(({ stands }) => stands).map(({ date, method }) => [date, method]);
    const wanted = [...closed[side].keys()].map((date) => [date, methodOn(fund, date)]);
    same(methods.sort(), wanted, `the ${side}'s days of ${fund.fund} are not each by its own method`);
    if (new Set(wanted.map(([, method]) => method)).size > 1) world.count('books on two methods');
  }
}
