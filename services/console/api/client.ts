import type { Problem } from '../../../contracts/api/api';

const READ_TIMEOUT_MS = 60_000;

/** A refusal by the API. With no `problem`, the answer was not the API's: a proxy's, or none at all. */
export class ApiError extends Error {
  constructor(
    readonly path: string,
    readonly status: number,
    readonly problem?: Problem,
  ) {
    super(problem?.detail ?? `no answer to ${path}`);
  }
}

/** A template tag for paths. It escapes each value, which may be a user's text. */
export const at = (texts: TemplateStringsArray, ...parts: (string | number)[]): string =>
  String.raw({ raw: texts }, ...parts.map(encodeURIComponent));

export type Filters = Record<string, string | number | boolean | undefined>;

export function withQuery(path: string, filters: Filters): string {
  const given = Object.entries(filters).filter(([, value]) => value !== undefined && value !== '');
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}${path.includes('?') ? '&' : '?'}${query}` : path;
}

export const credentials = { csrfToken: '' };

interface Sending {
  headers?: Record<string, string>;
  timeoutMs?: number;
  /** Called with the share of the body that has been sent. */
  onProgress?(share: number): void;
}

/** XMLHttpRequest, because `fetch` cannot report an upload's progress. */
export function call<T>(method: string, path: string, body?: unknown, sending: Sending = {}): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, path);
    request.responseType = 'json';
    request.timeout = sending.timeoutMs ?? (method === 'GET' ? READ_TIMEOUT_MS : 0);
    const raw = body instanceof Blob || body instanceof FormData;
    const type = body instanceof Blob ? 'application/octet-stream' : 'application/json';
    const headers = {
      ...(method !== 'GET' && { 'x-csrf-token': credentials.csrfToken }),
      ...(body !== undefined && !(body instanceof FormData) && { 'content-type': type }),
      ...sending.headers,
    };
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => sending.onProgress?.(total ? loaded / total : 1);
    request.onloadend = () => {
      const { status, response } = request;
      if (status >= 200 && status < 300 && response !== null) resolve(response);
      else reject(new ApiError(path, status, response?.requestId ? response : undefined));
    };
    request.send(raw ? body : body === undefined ? null : JSON.stringify(body));
  });
}

/** Posts a form whose answer is a file, and has the browser save that under `name`. */
export async function saveAnswer(path: string, form: FormData, name: string): Promise<void> {
  const headers = { 'x-csrf-token': credentials.csrfToken };
  const answer = await fetch(path, { method: 'POST', body: form, headers }).catch(() => undefined);
  if (!answer?.ok) throw new ApiError(path, answer?.status ?? 0, await answer?.json().catch(() => undefined));
  const href = URL.createObjectURL(await answer.blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), READ_TIMEOUT_MS);
}
