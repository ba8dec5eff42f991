import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../../contracts/api/api';
import { DomainError } from '../../base/domain-error';
import { InputError } from '../../base/input-error';
import { noRoom } from '../store/no-room';

/** A refusal that only HTTP has, such as a missing token or a rate limit. Other code throws a `DomainError`. */
export class HttpError extends InputError {
  constructor(
    readonly statusCode: number,
    code: string,
    message: string,
  ) {
    super(code, message);
  }
}

const STATUSES: Record<DomainError['kind'], number> = {
  'not-found': 404,
  forbidden: 403,
  conflict: 409,
  'too-large': 413,
};

type Described = Pick<Problem, 'status' | 'code' | 'detail' | 'field'>;

function describe(error: Error & Partial<FastifyError>, request: FastifyRequest): Described {
  const { code = '', message: detail, statusCode } = error;
  if (error instanceof DomainError) return { status: STATUSES[error.kind], code, detail };
  if (error instanceof InputError) return { status: statusCode ?? 400, code, detail, field: error.field };
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    const limit = `the body is over this route's limit of ${request.routeOptions.bodyLimit} bytes`;
    return { status: 413, code: 'body-too-large', detail: `${limit}; send it in smaller parts` };
  }
  if (code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    const wanted = request.routeOptions.schema?.consumes ?? ['application/json'];
    return { status: 415, code: 'media-type', detail: `set Content-Type to ${wanted.join(' or ')}` };
  }
  if (statusCode !== undefined && statusCode < 500) return { status: statusCode, code: 'request-invalid', detail };
  request.log.error({ err: error }, 'a request failed');
  const full = noRoom(error);
  return full
    ? { status: 507, code: 'disk-full', detail: `${full}, and nothing of this request was stored` }
    : {
        status: 500,
        code: 'internal',
        detail: 'the request failed and can be sent again; the log has the cause under its id',
      };
}

/** The one error handler. */
export function sendProblem(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const described = describe(error, request);
  const problem: Problem = {
    type: `urn:twinbook:problem:${described.code}`,
    title: STATUS_CODES[described.status] ?? 'Error',
    ...described,
    requestId: request.id,
  };
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  reply.code(problem.status).type('application/problem+json').send(JSON.stringify(problem));
}
