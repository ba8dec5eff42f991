import { Type } from '@sinclair/typebox';
import { asyncApi } from '../../../contracts/topics/asyncapi';
import { version } from '../../../package.json';
import type { App } from './app';

export function addAsyncApi(app: App, prefix: string): void {
  const schema = { summary: 'The Kafka topics, as AsyncAPI', tags: ['operations'], response: { 200: Type.Unknown() } };
  app.get('/asyncapi.json', { config: { roles: 'public' }, schema }, async () => asyncApi(prefix, version));
}
