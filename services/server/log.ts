import pino, { type DestinationStream, type Logger } from 'pino';

export const standardOutput = (): DestinationStream => pino.destination({ dest: 1, sync: true }).on('error', () => {});

export const createLog = (level: string, destination = standardOutput()): Logger =>
  pino({ level, timestamp: pino.stdTimeFunctions.isoTime, base: { pid: process.pid } }, destination);

export const warnOfLostConnection = (log: Logger) => (error: Error) =>
  log.warn({ reason: error.message }, 'a database connection was lost');
