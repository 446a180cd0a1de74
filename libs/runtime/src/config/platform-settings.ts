import { resolve } from 'node:path';
import { parseUsers, type User } from '../auth/users';
import { isLoopbackHost } from '../network/addresses';
import { type Environment, SettingError } from './environment';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** The settings that every process has, whichever apps it runs. */
export class PlatformSettings {
  readonly host: string;
  readonly port: number;
  readonly dataDirectory: string;
  readonly databaseUrl: string | undefined;
  readonly databasePoolSize: number;
  readonly kafkaBrokers: string[];
  readonly users: User[];
  readonly serviceSecret: string | undefined;
  readonly encryptionKey: string | undefined;
  readonly outboundAllowList: string[];
  readonly logLevel: (typeof LOG_LEVELS)[number];

  constructor(environment: Environment) {
    this.host = environment.text('TRUNKLINE_HOST') ?? '127.0.0.1';
    this.port = environment.integer('TRUNKLINE_PORT', 8080, { min: 1, max: 65535 });
    this.dataDirectory = resolve(environment.text('TRUNKLINE_DATA_DIR') ?? '.trunkline');
    this.databaseUrl = environment.text('DATABASE_URL');
    this.databasePoolSize = environment.integer('TRUNKLINE_DATABASE_POOL_SIZE', 10, { min: 2, max: 500 });
    this.kafkaBrokers = environment.list('KAFKA_BROKERS');
    this.users = parseUsers(environment.list('TRUNKLINE_USERS'));
    this.serviceSecret = readSecret(environment, 'TRUNKLINE_SERVICE_SECRET');
    this.encryptionKey = readSecret(environment, 'TRUNKLINE_ENCRYPTION_KEY');
    this.outboundAllowList = environment.list('TRUNKLINE_OUTBOUND_ALLOW');
    this.logLevel = environment.choice('TRUNKLINE_LOG_LEVEL', LOG_LEVELS, 'info');

    if (this.databaseUrl && !/^postgres(ql)?:\/\//.test(this.databaseUrl)) {
      throw new SettingError('DATABASE_URL', 'must start with postgres:// or postgresql://');
    }
    if (!this.loopbackOnly && this.users.length === 0) {
      throw new SettingError(
        'TRUNKLINE_HOST',
        `is ${this.host}, which other machines can reach, but TRUNKLINE_USERS is empty. Make a user with "trunkline user".`,
      );
    }
  }

  get loopbackOnly(): boolean {
    return isLoopbackHost(this.host);
  }

  /** Where this process is reached from its own machine. */
  get localUrl(): string {
    const host = this.host === '0.0.0.0' ? '127.0.0.1' : this.host === '::' ? '::1' : this.host;
    return `http://${host.includes(':') ? `[${host}]` : host}:${this.port}`;
  }
}

function readSecret(environment: Environment, name: string): string | undefined {
  const secret = environment.text(name);
  if (secret !== undefined && !/^[!-~]{16,}$/.test(secret)) {
    throw new SettingError(name, 'must be at least 16 printable ASCII characters without blanks');
  }
  return secret;
}
