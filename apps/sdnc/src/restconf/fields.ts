import { DomainError, isRecord } from '@trunkline/runtime';

/** By bare name. An empty one selects all beneath it. */
export type Selection = Map<string, Selection>;

const MAX_LENGTH = 2000;

export const bareName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** RESTCONF's `fields`, such as `node(node-id;status/code)`. */
export function parseFields(text = ''): Selection {
  const refusal = (): DomainError =>
    new DomainError('invalid', `fields=${text.slice(0, 100)} is not a list of paths such as a/b;c(d;e)`);
  if (text.length > MAX_LENGTH) throw refusal();
  const tokens = text.match(/[^/;()]+|./gs) ?? [];
  const list = (into: Selection): void => {
    do {
      let node = into;
      do {
        const name = tokens.shift() ?? '';
        if (!/^[\w.:-]+$/.test(name)) throw refusal();
        const child = node.get(bareName(name)) ?? new Map<string, Selection>();
        node.set(bareName(name), child);
        node = child;
      } while (take('/'));
      if (!take('(')) continue;
      list(node);
      if (!take(')')) throw refusal();
    } while (take(';'));
  };
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() === token;
  const selection: Selection = new Map();
  if (tokens.length > 0) list(selection);
  if (tokens.length > 0) throw refusal();
  return selection;
}

export function selected(value: unknown, selection: Selection): unknown {
  if (Array.isArray(value)) return value.map((item) => selected(item, selection));
  if (selection.size === 0 || !isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, child]) => {
      const inner = selection.get(bareName(name));
      return inner ? [[name, selected(child, inner)]] : [];
    }),
  );
}
