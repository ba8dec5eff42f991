import { ENTRIES } from '../../../services/server/entries';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';

/** What a service does when it is asked for a topic's messages again. The asking is left to the cluster tests. */
async function sendAgain(world, topic) {
  const [side, kind] = topic.split('.');
  const service = kind === 'days' ? `${side}-book` : 'reconciler';
  const now = () => world.timeAt(service);
  const recovery = await (await ENTRIES[service]()).recovery({ now });
  const [instance] = world.processes.of(service);
  world.steps.current.spared = true;
  for (;;) {
    try {
      return await instance.process.core.store.transaction((tx) => recovery.resend(tx, topic, []));
    } catch (error) {
      world.onError(error);
      instance.downUntil = 0;
      await world.churn(1);
    }
  }
}

/** A topic is made anew. It is filled from a copy, or else each writer sends again what it has. */
async function recreate({ world }) {
  const { random, broker } = world;
  const topic = random.draw(broker.topics);
  if (!topic) return;
  const fromCopy = topic === 'manager.instructions' || world.weather.transport !== 'broker' || random.oneIn(2);
  world.count(`topic ${fromCopy ? 'read again' : 'lost and sent again'}, ${topic}`);
  world.note(() => `! ${topic} is made anew, ${fromCopy ? 'from a copy' : "without the services' messages"}`);
  broker.refill(topic, ({ fromService }) => fromCopy || !fromService);
  if (!fromCopy) await sendAgain(world, topic);
}

export function* topicHappenings(run, days) {
  const { random } = run.world;
  for (let count = random.pick([0, 0, 1, 3]); count > 0; count--)
    yield { atMs: at(random.pick(days), '17:00') + random.between(0, 600) * MINUTE, act: () => recreate(run) };
}
