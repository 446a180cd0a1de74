import {
  asList,
  asRecord,
  asText,
  BooleanField,
  DomainError,
  FreeField,
  MapField,
  TextField,
} from '@trunkline/runtime';
import { Name } from '../bundles/bundle.dto';
import type { Instance } from '../instances/instance';
import { type Config, type ConfigVersion, currentOf } from './config';

/** The routes under a profile write a version as text, and those under an instance as a number. */
export type Dialect = 'profile' | 'instance';

export class InstanceChoice {
  @TextField({ maxLength: 200, description: 'Under a profile that has several instances' })
  'instance-id'?: string;
  @TextField({ maxLength: 200, description: 'The same as instance-id' }) 'vnf-instance-id'?: string;
}

class Addressed extends InstanceChoice {
  @Name() 'config-name'?: string;
}

export class ConfigInput extends Addressed {
  @Name() 'template-name'?: string;
  @TextField() description?: string;
  @MapField() values?: Record<string, unknown>;
}

export class EraseQuery extends InstanceChoice {
  @BooleanField({ description: 'Forget it, and leave what it did in the cluster' })
  deleteConfigOnly?: boolean;
}

export class TagInput extends Addressed {
  @Name(true) 'tag-name'!: string;
}

export class RollbackInput extends Addressed {
  @FreeField({ description: 'The two fields below, in an object or a list of them' }) anyOf?: unknown;
  @Name() 'config-tag'?: string;
  @Name() 'config-version'?: string;
}

/** The tag wins. */
export function targetOf(input: RollbackInput): { tag: string } | { version: string } {
  const [tag, version] = ['config-tag', 'config-version'].map((field) =>
    asList(input.anyOf ?? input)
      .map((entry) => asText(asRecord(entry)[field]))
      .find(Boolean),
  );
  if (tag) return { tag };
  if (version) return { version };
  throw new DomainError('invalid', 'anyOf needs a config-tag or a config-version');
}

const numberIn = (dialect: Dialect, number: number): number | string =>
  dialect === 'profile' ? String(number) : number;

export function toConfigResult(
  { id, setup: { request } }: Instance,
  config: Config,
  dialect: Dialect,
): object {
  return {
    'instance-id': id,
    'rb-name': request['rb-name'],
    'rb-version': request['rb-version'],
    'profile-name': request['profile-name'],
    ...toConfig(config, currentOf(config), dialect),
  };
}

export function toConfig(config: Config, version: ConfigVersion, dialect: Dialect): object {
  return {
    'config-name': config.name,
    'template-name': version.templateName,
    description: version.description,
    values: version.values,
    'config-version': numberIn(dialect, version.number),
    'config-tag': config.tags.findLast(([, number]) => number === version.number)?.[0] ?? '',
    deleted: version.isDeleted,
  };
}
