import { createCipheriv, createDecipheriv, hkdfSync, randomBytes, timingSafeEqual } from 'node:crypto';
import { DomainError } from '../errors';

/** Compares without revealing, through timing, how much of a secret was right. */
export function sameSecret(one: string, other: string): boolean {
  const [left, right] = [Buffer.from(one), Buffer.from(other)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/** The platform's two secrets: the credential between apps, and the key for data at rest. */
export class Secrets {
  private readonly key: Buffer;

  constructor(
    readonly serviceCredential: string,
    encryptionKey: string,
  ) {
    this.key = Buffer.from(hkdfSync('sha256', encryptionKey, '', 'trunkline data at rest', 32));
  }

  encrypt(text: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce);
    const data = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
    return `v1.${Buffer.concat([nonce, cipher.getAuthTag(), data]).toString('base64url')}`;
  }

  decrypt(stored: string): string {
    const bytes = Buffer.from(stored.slice('v1.'.length), 'base64url');
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.key, bytes.subarray(0, 12), {
        authTagLength: 16,
      });
      decipher.setAuthTag(bytes.subarray(12, 28));
      return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString('utf8');
    } catch (cause) {
      throw new DomainError(
        'conflict',
        'A stored secret was encrypted with another TRUNKLINE_ENCRYPTION_KEY',
        {
          cause,
        },
      );
    }
  }
}
