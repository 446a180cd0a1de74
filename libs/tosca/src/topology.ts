import { asBoolean, asList, asRecord, asText, type Fields } from '@trunkline/runtime';
import { targetsOf } from './functions';
import type { ServiceInput } from './model';

// What SDC's templates and hand-written ones have in common.

export const textOf = (value: unknown): string => asText(value)?.trim() ?? '';

export const nodesOf = (template: Fields): Record<string, Fields> =>
  Object.fromEntries(
    Object.entries(asRecord(asRecord(template.topology_template).node_templates)).map(([name, node]) => [
      name,
      asRecord(node),
    ]),
  );

export function readInputs(topology: Fields): Record<string, ServiceInput> {
  return Object.fromEntries(
    Object.entries(asRecord(topology.inputs)).map(([name, raw]) => {
      const input = asRecord(raw);
      const definition: ServiceInput = {
        type: textOf(input.type) || 'string',
        required: asBoolean(input.required) ?? true,
        description: asText(input.description),
        default: input.default ?? undefined,
        entryType: asText(input.entry_schema) ?? asText(asRecord(input.entry_schema).type),
        constraints: input.constraints
          ? Object.fromEntries(asList(input.constraints).flatMap((each) => Object.entries(asRecord(each))))
          : undefined,
      };
      return [name, definition];
    }),
  );
}

/** The nodes that a node names in its requirements, or whose attributes it reads. */
export function requiredNodes(node: Fields): string[] {
  const required = asList(node.requirements)
    .flatMap((requirement) => Object.values(asRecord(requirement)))
    .map((target) => asText(target) ?? textOf(asRecord(target).node));
  const names = [...required, ...targetsOf('get_attribute', node.properties)];
  return [...new Set(names)].filter((name) => name !== '' && name !== 'SELF');
}
