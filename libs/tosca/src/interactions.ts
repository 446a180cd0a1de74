import { asNumber, asRecord, asText, type Fields, isRecord } from '@trunkline/runtime';
import type { InteractionCall, InteractionModel } from './model';
import { requiredNodes, textOf } from './topology';

export const INTERACTION_TYPE = 'trunkline.nodes.Interaction';

const CALL_KEYS = ['operation', 'path', 'query', 'header', 'body', 'wait_for', 'deadline_ms'];
const WAIT_KEYS = ['event', 'when', 'fail_when'];

/** Reads a node that calls an outside system through the gateway. */
export function readInteraction(
  name: string,
  node: Fields,
  refuse: (problem: string) => never,
): InteractionModel {
  const section = (value: unknown, place: string, keys?: string[]): Fields => {
    if (value !== undefined && value !== null && !isRecord(value)) refuse(`${place} must be a mapping`);
    const stray = keys && Object.keys(asRecord(value)).find((key) => !keys.includes(key));
    if (stray) refuse(`${place} has the key "${stray}"; it takes ${keys.join(', ')}`);
    return asRecord(value);
  };
  const expression = (value: unknown, place: string): string | undefined => {
    if (value === undefined || value === null) return undefined;
    return (
      asText(value) ?? refuse(`${place} must be a JSONata expression as text; start it with "|" or quote it`)
    );
  };
  const expressions = (value: unknown, place: string): Record<string, string> =>
    Object.fromEntries(
      Object.entries(section(value, place)).map(([key, each]) => [
        key,
        expression(each, `${place}.${key}`) ?? 'null',
      ]),
    );
  const call = (fields: Fields, place: string): InteractionCall => {
    const wait =
      fields.wait_for === undefined ? undefined : section(fields.wait_for, `${place}.wait_for`, WAIT_KEYS);
    const deadlineMs = asNumber(fields.deadline_ms);
    if (
      fields.deadline_ms !== undefined &&
      !(Number.isInteger(deadlineMs) && Number(deadlineMs) > 0 && Number(deadlineMs) < 2 ** 31)
    )
      refuse(`${place}.deadline_ms must be a whole number of milliseconds, up to 24 days`);
    return {
      operation: textOf(fields.operation) || refuse(`${place} has no operation`),
      parameters: {
        path: expressions(fields.path, `${place}.path`),
        query: expressions(fields.query, `${place}.query`),
        header: expressions(fields.header, `${place}.header`),
      },
      body: expression(fields.body, `${place}.body`),
      waitFor: wait && {
        event: asText(wait.event),
        when: expression(wait.when, `${place}.wait_for.when`),
        failWhen: expression(wait.fail_when, `${place}.wait_for.fail_when`),
      },
      deadlineMs,
    };
  };

  const properties = section(node.properties, name, [...CALL_KEYS, 'target', 'outputs', 'undo']);
  return {
    name,
    target: textOf(properties.target) || refuse(`${name} has no target`),
    requires: requiredNodes({ requirements: node.requirements }),
    call: call(properties, name),
    outputs: expressions(properties.outputs, `${name}.outputs`),
    undo:
      properties.undo === undefined
        ? undefined
        : call(section(properties.undo, `${name}.undo`, CALL_KEYS), `${name}.undo`),
  };
}

/** Each expression of an interaction, with what to call it in an error. */
export function expressionsIn({
  name,
  call,
  undo,
  outputs,
}: InteractionModel): [place: string, source: string][] {
  const ofCall = (
    place: string,
    { parameters, body, waitFor }: InteractionCall,
  ): [string, string | undefined][] => [
    ...Object.entries(parameters).flatMap(([where, each]) =>
      Object.entries(each).map(([key, source]): [string, string] => [`${place}.${where}.${key}`, source]),
    ),
    [`${place}.body`, body],
    [`${place}.wait_for.when`, waitFor?.when],
    [`${place}.wait_for.fail_when`, waitFor?.failWhen],
  ];
  return [
    ...ofCall(name, call),
    ...(undo ? ofCall(`${name}.undo`, undo) : []),
    ...Object.entries(outputs).map(([key, source]): [string, string] => [`${name}.outputs.${key}`, source]),
  ].filter((entry): entry is [string, string] => entry[1] !== undefined);
}
