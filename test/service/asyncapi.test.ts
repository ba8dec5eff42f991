import { Parser } from '@asyncapi/parser';
import { BookEvent } from '../../contracts/events/events';
import { long } from '../jest/long';
import { startEmbedded } from './harness';

let served;
beforeAll(async () => {
  const service = await startEmbedded({ variables: { TWINBOOK_TOPIC_PREFIX: 'uat' } });
  served = await service.admin.as('').get('/asyncapi.json').finally(service.stop);
});

const errorsIn = async (document) =>
  (await new Parser().validate(JSON.stringify(document))).filter(({ severity }) => severity === 0);

test('the official parser takes the document, and finds every topic under the prefix', async () => {
  expect(await errorsIn(served)).toEqual([]);
  const { document } = await new Parser().parse(JSON.stringify(served));
  const sizes = document
    .channels()
    .all()
    .map((channel) => `${channel.address()} ${channel.messages().length}`);
  expect(sizes.sort()).toEqual([
    'uat.breaks 1',
    'uat.custodian.days 7',
    `uat.custodian.events ${BookEvent.anyOf.length + 3}`,
    'uat.dead-letters 1',
    'uat.instruction-status 1',
    'uat.manager.days 7',
    `uat.manager.events ${BookEvent.anyOf.length + 3}`,
    'uat.manager.instructions 2',
    'uat.navs 1',
    'uat.settings 2',
  ]);
});

long('the parser does look inside the payloads', async () => {
  const broken = JSON.parse(JSON.stringify(served));
  broken.channels.navs.messages.nav.payload.properties.fund.type = 'fund';
  expect(await errorsIn(broken)).not.toEqual([]);
});
