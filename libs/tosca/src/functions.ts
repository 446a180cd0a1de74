import { asList, asRecord, asText, type Fields, isRecord, own, toText } from '@trunkline/runtime';

export interface Scope {
  input(name: string): unknown;
  /** An output of another resource's stack. */
  attribute(instanceName: string, name: string): unknown;
}

const FUNCTIONS = new Set(['get_input', 'get_attribute', 'get_property', 'concat']);

function callIn(value: unknown): [name: string, args: unknown[]] | undefined {
  const [entry, other] = Object.entries(asRecord(value));
  return entry && !other && FUNCTIONS.has(entry[0]) ? [entry[0], asList(entry[1])] : undefined;
}

/** Evaluates the TOSCA functions in a value. One that cannot be evaluated gives undefined. */
export function evaluate(value: unknown, scope: Scope): unknown {
  const call = callIn(value);
  if (!call) {
    if (Array.isArray(value)) return value.map((item) => evaluate(item, scope));
    return isRecord(value) ? evaluateAll(value, scope) : (value ?? undefined);
  }
  const args = call[1].map((argument) => evaluate(argument, scope));
  const [first = '', second = ''] = args.map(asText);
  switch (call[0]) {
    case 'get_input':
      return descend(scope.input(first), args.slice(1));
    case 'get_attribute':
      return descend(scope.attribute(first, second), args.slice(2));
    case 'concat':
      return args.includes(undefined) ? undefined : args.map(toText).join('');
    default:
      return undefined;
  }
}

/** Evaluates each property, leaving out those without a value. */
export function evaluateAll(properties: Fields, scope: Scope): Fields {
  const entries = Object.entries(properties).map(([name, value]) => [name, evaluate(value, scope)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function descend(root: unknown, path: unknown[]): unknown {
  return path.reduce<unknown>(
    (value, step) => (Array.isArray(value) ? value[Number(step)] : own(asRecord(value), toText(step))),
    root,
  );
}

/** The first argument of every call of a function in a value. */
export function targetsOf(functionName: string, value: unknown): string[] {
  const call = callIn(value);
  const target = call?.[0] === functionName ? asText(call[1][0]) : undefined;
  const children = call?.[1] ?? (Array.isArray(value) ? value : Object.values(asRecord(value)));
  return [
    ...(target === undefined ? [] : [target]),
    ...children.flatMap((child) => targetsOf(functionName, child)),
  ];
}
