import { equal, ok } from 'node:assert/strict';

const ID_OF = {
  navs: ({ id }) => id,
  breaks: ({ id }) => id,
  'instruction-status': ({ fund, id, revision }) => `${fund}/${id}/${revision}`,
};

/** The systems downstream, and on-call's pager. They know only what they were sent. */
export class Outside {
  /** The last notice of each alert. */
  readonly notices = new Map();
  private readonly heard = new Map();

  constructor(private readonly world) {}

  messagesOn(topic, fund) {
    return [...this.heard.values()].flatMap((each) =>
      each.topic === topic && each.value.fund === fund ? each.value : [],
    );
  }

  /** A message may come again only as it was, and only if the step that sent it did not finish. */
  hear(messages) {
    for (const { key, topic, text, value } of addressed(messages)) {
      const earlier = this.heard.get(key);
      if (!earlier) this.heard.set(key, { topic, text, value, cleared: false });
      else {
        this.world.count('sent again, as its outbox row was not cleared');
        equal(text, earlier.text, `published twice: ${key} came again with other content`);
        ok(!earlier.cleared, `published twice: ${key} came again after its sending had finished`);
      }
    }
  }

  cleared(messages) {
    for (const { key } of addressed(messages)) this.heard.get(key).cleared = true;
  }

  async page(notice) {
    const { world } = this;
    world.processes.requireAlive('reconciler');
    const fails = world.strikes(world.weather.pages, 'page failed');
    if (!fails || world.random.oneIn(2)) {
      world.note(() => `on-call hears ${notice.status} ${notice.id} ${notice.reasons}: ${notice.title}`);
      this.notices.set(notice.id, notice);
    }
    await world.steps.mayWait('after a page');
    return fails ? { outcome: 'retry', reason: 'no answer' } : { outcome: 'delivered' };
  }
}

const addressed = (messages) =>
  messages
    .filter(({ topic }) => topic in ID_OF)
    .map(({ topic, body }) => {
      const text = body.toString();
      const value = JSON.parse(text);
      return { key: `${topic} ${ID_OF[topic](value)}`, topic, text, value };
    });
