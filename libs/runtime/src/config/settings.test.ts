import { describe, expect, it } from '@jest/globals';
import { Secrets } from '../auth/secrets';
import { Environment } from './environment';
import { PlatformSettings } from './platform-settings';

const settings = (variables) => new PlatformSettings(new Environment(variables));

describe('PlatformSettings', () => {
  it('binds loopback on 8080 by default', () => {
    expect(settings({ TRUNKLINE_PORT: ' ' })).toMatchObject({
      localUrl: 'http://127.0.0.1:8080',
      loopbackOnly: true,
    });
  });

  it.each([
    [{ TRUNKLINE_PORT: 'eighty' }, 'TRUNKLINE_PORT must be a whole number'],
    [{ TRUNKLINE_HOST: '0.0.0.0' }, 'TRUNKLINE_USERS is empty'],
    [{ TRUNKLINE_USERS: 'ada:plain-password:admin' }, 'TRUNKLINE_USERS entry 1'],
    [{ TRUNKLINE_SERVICE_SECRET: 'short' }, 'at least 16'],
    [{ DATABASE_URL: 'mysql://db' }, 'DATABASE_URL must start with'],
  ])('refuses %j', (variables, message) => {
    expect(() => settings(variables)).toThrow(message);
  });
});

describe('Secrets', () => {
  it('reads back what it encrypted, and says so when the key is another', () => {
    const stored = new Secrets('', 'one key').encrypt('pässword');
    expect(new Secrets('', 'one key').decrypt(stored)).toBe('pässword');
    expect(() => new Secrets('', 'another key').decrypt(stored)).toThrow('TRUNKLINE_ENCRYPTION_KEY');
  });
});
