import type { FastifyReply } from 'fastify';

/** Has a browser save the answer under a name. The name may be a user's text, so it is escaped (RFC 8187). */
export function download(reply: FastifyReply, name: string, type = 'application/octet-stream'): FastifyReply {
  const escaped = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const plain = name.replace(/[^\w.-]/g, '_');
  return reply.type(type).header('content-disposition', `attachment; filename="${plain}"; filename*=UTF-8''${escaped}`);
}
