import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { sha256 } from '../../../../shared/base/digest';
import { notFound } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import { inBuild } from '../../../../shared/platform/runtime/build';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

// The console routes in the browser, so every other path gets the same page.
const FILES = [
  ['/console/*', 'index.html', 'text/html'],
  ['/console/main.js', 'main.js', 'text/javascript'],
  ['/console/main.css', 'main.css', 'text/css'],
  ['/console/icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

function built(name: string) {
  const path = inBuild('console', name);
  if (!existsSync(path)) throw notFound('the console is not built; run "npm run build"');
  const body = readFileSync(path);
  return { body, gzipped: gzipSync(body), etag: `W/"${sha256(body).slice(0, 32)}"` };
}

export function addConsoleRoutes(app: App): void {
  const options = { config: { roles: 'public' }, schema: { hide: true } } as const;
  for (const path of ['/', '/console']) app.get(path, options, (_request, reply) => reply.redirect('/console/'));

  for (const [path, name, type] of FILES) {
    let file: ReturnType<typeof built> | undefined;
    app.get(path, options, ({ headers }, reply) => {
      file ??= built(name);
      reply.type(`${type}; charset=utf-8`).headers({
        'content-security-policy': POLICY,
        'referrer-policy': 'same-origin',
        'cache-control': 'no-cache',
        vary: 'accept-encoding',
        etag: file.etag,
      });
      if (headers['if-none-match'] === file.etag) return reply.code(304).send();
      if (!/\bgzip\b/.test(headers['accept-encoding'] ?? '')) return reply.send(file.body);
      return reply.header('content-encoding', 'gzip').send(file.gzipped);
    });
  }
}
