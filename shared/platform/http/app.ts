import { randomUUID } from 'node:crypto';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import { type TSchema, Type } from '@sinclair/typebox';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { Problem } from '../../../contracts/api/api';
import { LIMITS } from '../../../contracts/primitives';
import { version } from '../../../package.json';
import { notFound } from '../../base/domain-error';
import { conform } from '../../base/schema';
import { addGuard, type GuardOptions } from './guard';
import { sendProblem } from './problem';

export type App = FastifyInstance<Server, IncomingMessage, ServerResponse, FastifyBaseLogger, TypeBoxTypeProvider>;

/** An app with everything that the services' routes have in common, and none of those routes. */
export async function createApp(log: FastifyBaseLogger, guard: GuardOptions): Promise<App> {
  const app: App = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: LIMITS.documentBytes,
    requestTimeout: 600_000,
    routerOptions: { maxParamLength: LIMITS.nameLength * 12 },
    frameworkErrors: sendProblem,
    genReqId: ({ headers }) => /^[\w.-]{1,64}$/.exec(String(headers['x-request-id'] ?? ''))?.[0] ?? randomUUID(),
  }).withTypeProvider<TypeBoxTypeProvider>();

  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(({ method }) => {
    throw notFound(`there is no such ${method} route; /docs lists them all`);
  });
  // Files, topics and routes share one validator, so that a fault reads the same wherever it is met.
  app.setValidatorCompiler<TSchema>(({ schema, httpPart }) => (input: unknown) => {
    if (Buffer.isBuffer(input)) return { value: input };
    try {
      // A body whose fields are all optional may be left out.
      const value = httpPart === 'body' ? (input ?? (schema.type === 'object' ? {} : null)) : fromUrl(schema, input);
      return { value: conform(schema, value, 'request-invalid') };
    } catch (error) {
      return { error: error as Error };
    }
  });
  app.setSerializerCompiler(() => (value) => JSON.stringify(value));

  app.addHook('onRequest', async ({ id }, reply) => {
    reply.headers({ 'x-request-id': id, 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' });
  });
  app.addHook('onResponse', async ({ log: requestLog, method, url, caller }, { statusCode: status, elapsedTime }) => {
    // The query is left out, in case someone puts a secret there.
    const path = url.split('?', 1)[0];
    const level = status < 400 && /^\/(healthz|readyz|metrics)$/.test(path ?? '') ? 'debug' : 'info';
    requestLog[level]({ method, path, status, user: caller?.name, ms: Math.round(elapsedTime) }, 'request');
  });

  closeWhenAnswered(app);
  await addGuard(app, guard);
  await addOpenApi(app);
  return app;
}

/**
 * On closing, drops all connections once no request is being answered. Otherwise an idle client would hold the server
 * open.
 */
function closeWhenAnswered(app: App): void {
  let inHand = 0;
  app.server.on('request', (_request, response) => {
    inHand++;
    response.once('close', () => inHand--);
  });
  app.addHook('preClose', async () => {
    const timer = setInterval(() => inHand === 0 && app.server.closeAllConnections(), 50).unref();
    app.server.once('close', () => clearInterval(timer));
  });
}

/** Converts a URL's parameters, which are all text, to the integers and booleans that the schema asks for. */
function fromUrl(schema: TSchema, input: unknown): unknown {
  const read = (type: unknown, value: unknown) => {
    if (type === 'integer' && /^\d{1,15}$/.test(String(value))) return Number(value);
    return type === 'boolean' && (value === 'true' || value === 'false') ? value === 'true' : value;
  };
  return Object.fromEntries(
    Object.entries(input ?? {}).map(([key, value]) => [key, read(schema.properties[key]?.type, value)]),
  );
}

async function addOpenApi(app: App): Promise<void> {
  const problem = { description: 'A problem.', content: { 'application/problem+json': { schema: Problem } } };
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Twinbook', version, description: "A fund's two books and their daily reconciliation." },
      components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
    },
    transform: ({ schema, url, route }) => {
      const { roles = [], allFunds = false } = route.config ?? {};
      const access =
        roles === 'public'
          ? { security: [] }
          : { security: [{ bearer: [] }], 'x-roles': roles, 'x-all-funds': allFunds };
      return { url, schema: { ...schema, ...access, response: { ...(schema?.response ?? {}), default: problem } } };
    },
  });
  await app.register(swaggerUi, { routePrefix: '/docs', theme: { title: 'Twinbook API' } });
  const schema = { summary: 'This document', tags: ['operations'], response: { 200: Type.Unknown() } };
  app.get('/openapi.json', { config: { roles: 'public' }, schema }, async () => app.swagger());
}

/** Adds routes whose body reaches the handler as bytes, because a reader of ours must see it as it was sent. */
export function withRawBodies(app: App, types: string[] | '*', addRoutes: (scope: App) => void): void {
  app.register(async (scope: App) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(types, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
    addRoutes(scope);
  });
}

/** The body of such a route. Its schema only documents it. */
export const bytesOf = ({ body }: { body: unknown }): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));
