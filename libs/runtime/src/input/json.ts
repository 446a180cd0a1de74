import { messageOf, UnreadableInput } from '../errors';

const MAX_NESTING = 64;

/** Parses JSON, refusing what could not be stored or walked safely. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // V8 quotes the text around the fault, which may be a password.
    throw new UnreadableInput(`Not valid JSON: ${messageOf(error).replace(/, (\.\.\.)?".*/s, '')}`);
  }
  checkStorable(value);
  return value;
}

/** Refuses data that is too deep or too big to walk, and text that PostgreSQL cannot hold. */
export function checkStorable(root: unknown, maxValues = Infinity): void {
  const path: string[] = [];
  let values = 0;
  const refuse = (problem: string): never => {
    throw new UnreadableInput(`${path.slice(0, 8).join('.') || 'The document'} ${problem}`);
  };
  const visit = (value: unknown): void => {
    if (++values > maxValues) throw new UnreadableInput(`The document expands to over ${maxValues} values`);
    if (typeof value === 'string') {
      if (value.includes('\0') || !value.isWellFormed()) refuse('holds a NUL or half a surrogate pair');
    } else if (typeof value === 'object' && value !== null) {
      if (path.length >= MAX_NESTING) refuse(`is nested deeper than ${MAX_NESTING} levels`);
      for (const key of Object.keys(value)) {
        if (key === '__proto__') refuse('has the forbidden key __proto__');
        visit(key);
        path.push(key);
        visit((value as Record<string, unknown>)[key]);
        path.pop();
      }
    }
  };
  visit(root);
}
