import { asRecord, asText, DomainError, messageOf } from '@trunkline/runtime';
import type jsonata from 'jsonata';
import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';

const LIMITS = { timeout: 200, stack: 300, sequence: 100_000 };
const MAX_PADDING = 100_000;

/** The part of RegExp that JSONata uses, on an engine that cannot run away. */
class LinearRegExp {
  lastIndex = 0;
  private readonly pattern: RE2JS;

  constructor({ source, flags }: RegExp) {
    const mode =
      (flags.includes('i') ? RE2JS.CASE_INSENSITIVE : 0) | (flags.includes('m') ? RE2JS.MULTILINE : 0);
    this.pattern = RE2JS.compile(RE2JS.translateRegExp(source), mode);
  }

  exec(text: string): (string | undefined)[] | null {
    const matcher = this.pattern.matcher(text);
    if (this.lastIndex > text.length || !matcher.find(this.lastIndex)) return null;
    this.lastIndex = matcher.end();
    const groups = Array.from(
      { length: matcher.groupCount() + 1 },
      (_, index) => matcher.group(index) ?? undefined,
    );
    return Object.assign(groups, { index: matcher.start() });
  }
}

/** The built-in one builds its whole result in a single step, which no limit interrupts. */
function pad(text: string | undefined, width: number, filler = ' '): string | undefined {
  if (Math.abs(width) > MAX_PADDING) throw new Error(`$pad takes a width of up to ${MAX_PADDING}`);
  return width < 0 ? text?.padStart(-width, filler) : text?.padEnd(width, filler);
}

const compiled = new LRUCache<string, jsonata.Expression>({ max: 500 });

async function compile(source: string): Promise<jsonata.Expression> {
  let expression = compiled.get(source);
  if (!expression) {
    const { default: parse } = await import('jsonata');
    expression = parse(source, { ...LIMITS, RegexEngine: LinearRegExp as unknown as RegExpConstructor });
    expression.registerFunction('pad', pad, '<s-ns?:s>');
    compiled.set(source, expression);
  }
  return expression;
}

/** JSONata throws plain objects. */
function refusal(place: string, error: unknown): DomainError {
  const { message, position } = asRecord(error);
  const at = position === undefined ? '' : ` (at character ${asText(position) ?? ''})`;
  return new DomainError('invalid', `${place}: ${asText(message) ?? messageOf(error)}${at}`);
}

/** `place` is what errors call the expression. */
export async function checkExpression(source: string, place: string): Promise<void> {
  await compile(source).catch((error: unknown) => {
    throw refusal(place, error);
  });
}

/** Evaluates a JSONata expression within limits of time, depth and size. The result is plain JSON, or undefined. */
export async function evaluateExpression(source: string, input: unknown, place: string): Promise<unknown> {
  try {
    const result: unknown = await (await compile(source)).evaluate(input);
    return (JSON.parse(JSON.stringify({ result })) as { result?: unknown }).result;
  } catch (error) {
    throw refusal(place, error);
  }
}
