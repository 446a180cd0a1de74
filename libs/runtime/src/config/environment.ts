import { DomainError } from '../errors';

const WEB = ['http:', 'https:'];

export class SettingError extends DomainError {
  constructor(name: string, problem: string) {
    super('invalid', `${name} ${problem}`);
  }
}

/** Typed access to environment variables. Settings classes read it once, so a bad value stops the start. */
export class Environment {
  constructor(private readonly variables: Readonly<Record<string, string | undefined>>) {}

  text(name: string): string | undefined {
    return this.variables[name]?.trim() || undefined;
  }

  integer(name: string, fallback: number, { min = 0, max = 2 ** 31 - 1 } = {}): number {
    const text = this.text(name);
    if (text === undefined) return fallback;
    const value = Number(text);
    if (!Number.isInteger(value) || value < min || value > max) {
      throw new SettingError(name, `must be a whole number from ${min} to ${max}, not "${text}"`);
    }
    return value;
  }

  choice<const Option extends string>(name: string, options: readonly Option[], fallback: Option): Option {
    const text = this.text(name)?.toLowerCase() ?? fallback;
    const option = options.find((candidate) => candidate === text);
    if (!option) throw new SettingError(name, `must be one of ${options.join(', ')}, not "${text}"`);
    return option;
  }

  list(name: string): string[] {
    return (this.text(name) ?? '').split(/[\s,]+/).filter(Boolean);
  }

  url(name: string, protocols = WEB): URL | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : parseUrl(name, text, protocols);
  }

  urls(name: string): URL[] {
    return this.list(name).map((text) => parseUrl(name, text, WEB));
  }
}

function parseUrl(name: string, text: string, protocols: string[]): URL {
  const url = URL.parse(text);
  // The value is left out of the message: it may hold a password.
  if (!url || !protocols.includes(url.protocol))
    throw new SettingError(
      name,
      `must be a URL that starts with ${protocols.map((p) => `${p}//`).join(' or ')}`,
    );
  return url;
}
