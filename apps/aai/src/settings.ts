import { Injectable } from '@nestjs/common';
import { Environment, SettingError } from '@trunkline/runtime';

export const SCHEMA_SETTING = 'TRUNKLINE_AAI_SCHEMA';
const IMPLIED_DELETE = 'TRUNKLINE_AAI_IMPLIED_DELETE';

@Injectable()
export class AaiSettings {
  /** OXM and edge-rule files, or their folders. None means the built-in schema. */
  readonly schemaPaths: string[];
  private readonly impliedDeletes: Set<string>;

  constructor(environment: Environment) {
    // Only commas separate, because a path may hold blanks.
    this.schemaPaths = (environment.text(SCHEMA_SETTING) ?? '')
      .split(',')
      .map((path) => path.trim())
      .filter(Boolean);
    const entries = environment.list(IMPLIED_DELETE);
    const odd = entries.find((entry) => !/^[^:]+:[^:]+$/.test(entry));
    if (odd) throw new SettingError(IMPLIED_DELETE, `takes caller:type or caller:*, not "${odd}"`);
    this.impliedDeletes = new Set(entries.map((entry) => entry.toLowerCase()));
  }

  mayImplyDelete(caller: string, type: string): boolean {
    return [type, '*'].some((each) => this.impliedDeletes.has(`${caller.toLowerCase()}:${each}`));
  }
}
