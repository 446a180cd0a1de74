import type { SchemaName } from '@trunkline/netconf';

export type Status =
  'Mounted' | 'Unmounted' | 'Connecting' | 'Connected' | 'UnableToConnect' | 'Disconnected';

/** How to reach a device. Times are in milliseconds. */
export interface Connection {
  host: string;
  port: number;
  username: string;
  /** Of a key in the key store, instead of a password. */
  keyId?: string;
  connectTimeout?: number;
  requestTimeout?: number;
  keepAlive?: number;
  /** Failures in a row after which the status is UnableToConnect. It is still tried, at the longest pause. */
  maxAttempts?: number;
  minBackoff?: number;
  maxBackoff?: number;
  backoffMultiplier?: number;
}

/** What the latest session found out. */
export interface Findings {
  capabilities?: string[];
  unavailable?: { capability: string; reason: string }[];
  /** Those that compile. */
  modules?: SchemaName[];
  moduleSetTag?: string;
  webUri?: string;
}

export interface Element {
  id: string;
  connection: Connection;
  sealedPassword: string | null;
  isRequired: boolean;
  mounted: boolean;
  /** Changes whenever the session must be made anew. */
  generation: string;
  status: Status;
  reason: string | null;
  findings: Findings;
}

export const ELEMENT_COLUMNS = `id, connection, sealed_password AS "sealedPassword", is_required AS "isRequired", mounted, generation, status, reason, findings`;
