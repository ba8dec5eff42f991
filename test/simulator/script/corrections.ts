import { SIDES } from '../../../contracts/primitives';
import { cancelled, cash } from '../../core/small-fund';
import { bodiesIn } from '../../service/event-blocks';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';
import { send } from './feeds';
import { ask } from './requests';

/** More than a relay sends at once. */
const LARGE = 520;

const newId = (run) => `fix-by-hand-${++run.serial}`;

const heldBy = ({ world }, side, { fund }) =>
  bodiesIn(world.stage.disks[`${side}-book`].rows('select * from event_blocks where fund = ?', fund))
    .sort()
    .map((text) => JSON.parse(text));

/** Asks for what the service proposes: for one root cause, for several one by one, or for several in one request. */
export async function correctAsProposed(run, fund) {
  const { client, world } = run;
  const { random } = world;
  const open = (await client.list(`/v1/breaks?fund=${fund.fund}`)).filter(({ causedBy }) => causedBy.length === 0);
  const roots = Array.from({ length: Math.min(open.length, random.pick([1, 1, 3])) }, () => random.draw(open).id);
  const blamed = Object.fromEntries(SIDES.map((side) => [side, []]));
  for (const id of roots) blamed[random.pick(SIDES)].push(id);
  const query = SIDES.map((side) => `${side}=${blamed[side]}`).join('&');
  const together = roots.length > 1 && random.oneIn(2);
  const urls = together
    ? [`/v1/funds/${fund.fund}/proposals?${query}`]
    : roots.map((id) => `/v1/breaks/${id}/proposals`);
  const side = random.pick(SIDES);
  for (const url of urls) {
    const { items = [] } = (await client.get(url)) ?? {};
    const { preview: _, ...proposal } = items.find(({ book }) => book === side) ?? items[0] ?? {};
    const decisionMs = proposal.events && (await ask(run, fund, { kind: 'correction', ...proposal }));
    const missing = decisionMs && proposal.events.find(({ ref, replaces }) => ref && !replaces);
    if (!missing || !random.oneIn(2)) continue;
    // The feed brings the record itself: before the approval, with it, or while the correction is on its way.
    const record = { ...missing, id: `late-${++run.serial}` };
    run.schedule(decisionMs + random.pick([-30, 0, 0, 1]) * MINUTE, () => send(run, proposal.book, [record]));
  }
}

/** Half of it would move the NAV by 1% or more. Nothing in any feed is like it, so no book has cause to refuse it. */
function nettingToNothing(run, { fund, days }, size) {
  const date = run.world.random.pick(days);
  const amounts = Array.from({ length: size }, (_, index) => (index < size / 2 ? '-10000.00' : '10000.00'));
  return amounts.map((amount) => {
    const id = newId(run);
    return cash(id, amount, { id, fund, date, purpose: 'bank-charge' });
  });
}

const BY_HAND = {
  async netNothing(run, fund) {
    const { random } = run.world;
    const size = !run.sure && random.oneIn(25) ? LARGE : random.pick([2, 4, 12]);
    const book = size === LARGE ? 'both' : random.pick([...SIDES, 'both']);
    const events = nettingToNothing(run, fund, size);
    run.unbroken.push({ fund: fund.fund, book, ids: events.map(({ id }) => id) });
    if (size === LARGE) run.world.count('correction, large');
    await ask(run, fund, { kind: 'correction', book, events }, { outcome: 'booked' });
  },

  /** It cancels a record and sends another under its id, and may bring the other book sound events with it. */
  async reuseId(run, fund) {
    const { random } = run.world;
    const book = random.pick(SIDES);
    const { id, date } = random.draw(heldBy(run, book, fund).filter(({ ref }) => ref)) ?? {};
    if (!id) return;
    const about = { fund: fund.fund, date };
    const events = [cancelled(id, { ...about, id: newId(run) }), cash(newId(run), '7777.00', { ...about, id })];
    const otherBookEvents = random.oneIn(2) ? nettingToNothing(run, fund, 2) : undefined;
    await ask(run, fund, { kind: 'correction', book, events, otherBookEvents }, { outcome: 'refused' });
  },

  /** Each mends one figure of an event, and has the other as it was. */
  async twoOfOneEvent(run, fund) {
    const book = run.world.random.pick(SIDES);
    const trade = run.world.random.draw(heldBy(run, book, fund).filter(({ type }) => type === 'trade.executed'));
    if (!trade) return;
    for (const figure of [{ fees: '1.00' }, { price: '10.50' }]) {
      const events = [{ ...trade, ...figure, id: newId(run), replaces: trade.id }];
      await ask(run, fund, { kind: 'correction', book, events });
    }
  },
};

export function* correctionHappenings(run, fund) {
  const { random } = run.world;
  const acts = [correctAsProposed, ...(fund.kind === 'trading' ? [correctAsProposed, ...Object.values(BY_HAND)] : [])];
  const sure = acts.find(({ name }) => name === run.sure);
  for (let count = sure ? 4 : random.pick([0, 0, 1, 3]); count > 0; count--) {
    const act = sure ?? random.pick(acts);
    const atMs = at(random.pick(fund.days), '18:00') + random.between(0, 400) * MINUTE;
    yield { atMs, act: async () => fund.versions.length > 0 && act(run, fund) };
  }
}
