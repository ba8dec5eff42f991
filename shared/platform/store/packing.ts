import { promisify } from 'node:util';
import { gunzip, gunzipSync, gzip, gzipSync } from 'node:zlib';

// zlib's callback forms run on the thread pool, off the thread that serves requests.
const deflate = promisify(gzip);
const inflate = promisify(gunzip);
const CHUNK = { chunkSize: 64 * 1024 };
/** Up to these sizes, handing the work to another thread takes longer than doing it. */
const SMALL = { characters: 16 * 1024, packedBytes: 4096 };

export const packText = async (json: string | Buffer): Promise<Buffer> =>
  json.length <= SMALL.characters ? gzipSync(json, { level: 1 }) : deflate(json, { level: 1, ...CHUNK });
export const unpackBytes = async (bytes: Buffer): Promise<Buffer> =>
  bytes.length <= SMALL.packedBytes ? gunzipSync(bytes) : inflate(bytes, CHUNK);
export const unpackText = async (bytes: Buffer): Promise<string> => (await unpackBytes(bytes)).toString();
