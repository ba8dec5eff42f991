export interface KafkaSettings {
  /** Each as host:port. */
  brokers: string[];
  clientId: string;
  /** PEM texts. An empty object turns TLS on with Node's own authorities. */
  tls?: { ca?: string; cert?: string; key?: string };
  sasl?: { mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512'; username: string; password: string };
  /** For topics that we create. */
  partitions: number;
  replicationFactor: number;
  minInSync?: number;
  retentionDays?: number;
}

export const DEFAULT_RETENTION_DAYS = 30;

/** Two copies before a write counts, where a third broker lets one be down. */
export const defaultMinInSync = (replicationFactor: number): number => (replicationFactor >= 3 ? 2 : 1);
