import { Kafka, type LogEntry, logLevel, type SASLOptions } from 'kafkajs';
import type { Logger } from 'pino';
import { registerCodecs } from './codecs';
import { mendIdleTimer } from './idle-timer';
import type { KafkaSettings } from './settings';

export function createClient(settings: KafkaSettings, logger: Logger): Kafka {
  mendIdleTimer();
  registerCodecs();
  return new Kafka({
    brokers: settings.brokers,
    clientId: settings.clientId,
    ssl: settings.tls,
    sasl: settings.sasl as SASLOptions | undefined,
    connectionTimeout: 5000,
    // Enough retries to try every seed broker. Longer retrying is left to our own code, which can bound and cancel it.
    retry: { retries: Math.max(2, settings.brokers.length), initialRetryTime: 50, maxRetryTime: 300 },
    logLevel: logLevel.INFO,
    logCreator: () => (entry) => forward(entry, logger),
  });
}

/**
 * Logs kafkajs's entries one level lower, since it calls every retried request an error. We log real faults ourselves.
 */
function forward({ level, namespace, log }: LogEntry, logger: Logger): void {
  const { message, timestamp: _timestamp, stack: _stack, logger: _logger, ...fields } = log;
  const method = level === logLevel.ERROR ? 'warn' : level === logLevel.WARN ? 'info' : 'debug';
  logger[method]({ kafkajs: namespace, ...fields }, message);
}
