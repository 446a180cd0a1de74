import type { KubeObject } from '@trunkline/kubernetes';
import { DomainError, type Fields } from '@trunkline/runtime';

export interface ConfigVersion {
  number: number;
  templateName: string;
  description: string;
  values: Fields;
  /**
   * `chart`: the template is a chart of its own, whose objects are added to the instance's or replace them.
   * `files` and `values`: the instance's own chart is applied again, with the template's files or just the values.
   */
  method: 'chart' | 'files' | 'values';
  /** The digest of the template's content as it was then. */
  content?: string;
  /** This version says that the configuration is not applied. */
  isDeleted?: boolean;
}

/** A configuration of one instance, with all that it has ever been. */
export interface Config {
  name: string;
  current: number;
  versions: ConfigVersion[];
  tags: [tag: string, version: number][];
  /** What the current version rendered, kept so that another configuration's change does not render it again. */
  objects: KubeObject[];
  /** Deleted but for its effect, which stays until the instance goes or the name is used again. */
  isForgotten?: boolean;
}

export function versionOf({ name, versions }: Config, number: number | string): ConfigVersion {
  const version = versions.find((each) => String(each.number) === String(number));
  if (!version)
    throw new DomainError(
      'notFound',
      `The configuration ${name} has versions 1 to ${versions.length}, not ${number}`,
    );
  return version;
}

export const currentOf = (config: Config): ConfigVersion => versionOf(config, config.current);

export const isApplied = (config: Config): boolean => !currentOf(config).isDeleted;

export const taggedIn = ({ tags }: Config, tag: string): number | undefined =>
  tags.find(([name]) => name === tag)?.[1];

export function versionTagged(config: Config, tag: string): number {
  const number = taggedIn(config, tag);
  if (number === undefined)
    throw new DomainError('notFound', `The configuration ${config.name} has no tag ${tag}`);
  return number;
}

/** Numbers are never used twice, not even after a rollback. */
export function withVersion(config: Config, version: Omit<ConfigVersion, 'number'>): Config {
  const number = config.versions.length + 1;
  return { ...config, current: number, versions: [...config.versions, { ...version, number }] };
}

export const withdrawn = (config: Config): Config =>
  isApplied(config) ? withVersion(config, { ...currentOf(config), isDeleted: true }) : config;

export const listed = (configs: Config[]): Config[] => configs.filter(({ isForgotten }) => !isForgotten);

export function named(configs: Config[], name: string): Config {
  const config = configs.find((each) => each.name === name);
  if (!config) throw new DomainError('notFound', `The instance has no configuration ${name}`);
  return config;
}
