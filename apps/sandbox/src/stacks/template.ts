import { randomUUID } from 'node:crypto';
import {
  asBoolean,
  asList,
  asNumber,
  asRecord,
  asText,
  type Fields,
  isRecord,
  own,
  toText,
} from '@trunkline/runtime';
import { parseYaml, referencesIn } from '@trunkline/tosca';
import { LRUCache } from 'lru-cache';
import { HeatError } from '../errors';

export interface StackResource {
  name: string;
  type: string;
  physicalId: string;
  /** 0 in the stack itself, 1 in a stack nested in it, and so on. */
  depth: number;
  attributes: Fields;
}

export interface Rehearsal {
  parameters: Fields;
  resources: StackResource[];
  outputs: Fields;
}

// Heat's default limits.
const MAX_DEPTH = 5;
const MAX_RESOURCES = 1000;

const parsed = new LRUCache<string, Fields>({
  maxSize: 2 ** 22,
  sizeCalculation: (_, text) => text.length + 1,
});
const invalid = (message: string, type = 'StackValidationFailed'): HeatError =>
  new HeatError('invalid', type, message);

export function readDocument(source: unknown, what: string): Fields {
  if (typeof source !== 'string') return asRecord(source);
  const document = parsed.get(source) ?? asRecord(parseYaml(source, what));
  parsed.set(source, document);
  return document;
}

/** Checks a Heat template as Heat would before it starts, and makes up the ids and outputs of its resources. */
export function rehearse(template: Fields, given: Fields, defaults: Fields, files: Fields): Rehearsal {
  const resources: StackResource[] = [];

  const expand = (stack: Fields, values: Fields, depth: number): Omit<Rehearsal, 'resources'> => {
    if (stack.heat_template_version === undefined)
      throw invalid('The template has no heat_template_version', 'InvalidTemplateVersion');
    if (depth > MAX_DEPTH)
      throw invalid(`Stacks are nested deeper than ${MAX_DEPTH}`, 'RequestLimitExceeded');
    const absent = referencesIn(stack.resources).find(({ name }) => own(files, name) === undefined);
    if (absent) throw invalid(`No content found in the "files" section for ${absent.name}`);

    const scope = {
      parameters: resolveParameters(stack, values, defaults, depth),
      resources: new Map<string, StackResource>(),
    };
    const definitions = Object.entries(asRecord(stack.resources)).map(([name, raw]) => {
      const resource = add(name, asRecord(raw), depth);
      scope.resources.set(name, resource);
      return { resource, properties: asRecord(raw).properties };
    });
    for (const { resource, properties } of definitions) fill(resource, asRecord(evaluate(properties, scope)));
    const outputs = Object.entries(asRecord(stack.outputs)).map(([name, output]): [string, unknown] => [
      name,
      evaluate(asRecord(output).value, scope),
    ]);
    return { parameters: scope.parameters, outputs: Object.fromEntries(outputs) };
  };

  const add = (name: string, definition: Fields, depth: number): StackResource => {
    const type = asText(definition.type);
    if (!type) throw invalid(`The resource ${name} has no type`);
    const resource = { name, type, physicalId: randomUUID(), depth, attributes: {} };
    if (resources.push(resource) > MAX_RESOURCES)
      throw invalid(`The stack has over ${MAX_RESOURCES} resources`, 'RequestLimitExceeded');
    return resource;
  };

  const fill = (resource: StackResource, properties: Fields): void => {
    const nested = own(files, resource.type);
    if (nested !== undefined) {
      resource.attributes = expand(
        readDocument(nested, resource.type),
        properties,
        resource.depth + 1,
      ).outputs;
    } else if (resource.type === 'OS::Heat::ResourceGroup') {
      const member = asRecord(properties.resource_def);
      for (let index = 0; index < (asNumber(properties.count) ?? 1); index++) {
        const numbered = JSON.stringify(member.properties ?? {}).replaceAll('%index%', String(index));
        fill(add(String(index), member, resource.depth + 1), asRecord(JSON.parse(numbered)));
      }
    } else {
      resource.attributes = { name: asText(properties.name) ?? resource.name };
    }
  };

  return { ...expand(template, given, 0), resources };
}

function resolveParameters(stack: Fields, given: Fields, defaults: Fields, depth: number): Fields {
  const declared = asRecord(stack.parameters);
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(declared, name));
  if (unknown)
    throw invalid(`The Parameter (${unknown}) was not defined in template.`, 'UnknownUserParameter');
  return Object.fromEntries(
    Object.entries(declared).map(([name, raw]) => {
      const { type, default: fallback } = asRecord(raw);
      const value = own(given, name) ?? own(defaults, name) ?? fallback ?? undefined;
      // A nested stack may be given what only a real cloud could work out.
      if (value === undefined && depth > 0 && Object.hasOwn(given, name)) return [name, null];
      if (value === undefined)
        throw invalid(`The Parameter (${name}) was not provided.`, 'UserParameterMissing');
      const fits =
        type === 'number'
          ? asNumber(value) !== undefined
          : type !== 'boolean' ||
            asBoolean(value) !== undefined ||
            /^(t|f|on|off|y|n|yes|no|0|1)$/i.test(toText(value));
      if (!fits) throw invalid(`Parameter '${name}' is invalid: ${toText(value)} is not a ${toText(type)}`);
      return [name, type === 'comma_delimited_list' && typeof value === 'string' ? value.split(',') : value];
    }),
  );
}

/** The intrinsic functions that decide names and outputs. An attribute that only a cloud knows is null. */
function evaluate(
  value: unknown,
  scope: { parameters: Fields; resources: Map<string, StackResource> },
): unknown {
  if (Array.isArray(value)) return value.map((item) => evaluate(item, scope));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, child]): [string, unknown] => [
    key,
    evaluate(child, scope),
  ]);
  const [name, argument] = entries.length === 1 ? (entries[0] ?? []) : [];
  const [first, ...rest] = asList(argument);
  const descend = (root: unknown): unknown =>
    rest.reduce<unknown>(
      (at, step) => (Array.isArray(at) ? at[Number(step)] : own(asRecord(at), toText(step))),
      root,
    ) ?? null;
  switch (name) {
    case 'get_param':
      return descend(own(scope.parameters, toText(first)));
    case 'get_resource':
      return scope.resources.get(toText(first))?.physicalId ?? null;
    case 'get_attr':
      return descend(scope.resources.get(toText(first))?.attributes);
    case 'list_join':
      return rest.flat().map(toText).join(toText(first));
    case 'str_replace':
      return Object.entries(asRecord(asRecord(argument).params)).reduce(
        (text, [key, replacement]) =>
          text
            .split(key)
            .join(toText(replacement ?? ''))
            .slice(0, 65_536),
        asText(asRecord(argument).template) ?? '',
      );
    default:
      return Object.fromEntries(entries);
  }
}
