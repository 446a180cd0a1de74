import { DataError, excerpt, tooMany } from '../errors';

/** A number that a double would not hold exactly. `JSON.stringify` writes its text. */
export interface ExactNumber {
  readonly rawJSON: string;
}

export interface JsonObject {
  [name: string]: Json;
}

export type Json = null | boolean | number | string | ExactNumber | Json[] | JsonObject;

const raw = JSON as unknown as { rawJSON(text: string): ExactNumber; isRawJSON(value: unknown): boolean };

export const isExact = (value: unknown): value is ExactNumber =>
  typeof value === 'object' && raw.isRawJSON(value);

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !raw.isRawJSON(value);

/** Short integers become plain numbers; any other numeral keeps its text. */
export const numberFrom = (numeral: string): number | ExactNumber =>
  /^-?\d{1,15}$/.test(numeral) ? Number(numeral) : raw.rawJSON(numeral);

/** The text of a string, number or boolean, and otherwise nothing. */
export function scalarText(value: Json | undefined): string | undefined {
  if (typeof value === 'object') return isExact(value) ? value.rawJSON : undefined;
  return value === undefined ? undefined : String(value);
}

/** Each list takes two levels, so this allows for data as deep as a schema may be. */
export const MAX_NESTING = 160;
/** A value takes two bytes to write and some hundred to hold. */
const MAX_VALUES = 1_500_000;
const NUMERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORDS = [true, false, null];
const ESCAPES: Partial<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** Parses JSON without rounding numbers or dropping repeated members. Single quotes are allowed, as upstream does. */
export function parseExactJson(text: string, maxValues = MAX_VALUES): Json {
  return new Parser(text, maxValues).document();
}

class Parser {
  private at = 0;
  private values = 0;

  constructor(
    private readonly text: string,
    private readonly maxValues: number,
  ) {}

  document(): Json {
    const value = this.value(0);
    if (this.peek() !== undefined) this.fail('there is text after the end of the JSON');
    return value;
  }

  private value(depth: number): Json {
    if (depth > MAX_NESTING) this.fail(`the JSON is nested deeper than ${MAX_NESTING} levels`);
    if (++this.values > this.maxValues) throw tooMany('JSON values', this.maxValues);
    const next = this.peek();
    if (next === '"' || next === "'") return this.string();
    if (next === '{') return this.object(depth);
    if (next === '[') return this.array(depth);
    NUMERAL.lastIndex = this.at;
    const numeral = NUMERAL.exec(this.text)?.[0];
    if (numeral && (numeral.length > 100 || /e[+-]?\d{4}/i.test(numeral))) this.fail('a number is too long');
    const word = numeral ?? WORDS.find((candidate) => this.text.startsWith(String(candidate), this.at));
    if (word === undefined)
      this.fail(next === undefined ? 'the JSON ends too early' : 'expected a JSON value');
    this.at += String(word).length;
    return typeof word === 'string' ? numberFrom(word) : word;
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = {};
    this.at++;
    if (this.take('}')) return object;
    do {
      const quote = this.peek();
      if (quote !== '"' && quote !== "'") this.fail('expected a member name in quotes');
      const name = this.string();
      if (name === '__proto__') this.fail('the member name __proto__ is not allowed');
      if (Object.hasOwn(object, name)) this.fail(`the member ${excerpt(name)} is given twice`);
      if (!this.take(':')) this.fail('expected ":"');
      object[name] = this.value(depth + 1);
    } while (this.take(','));
    return this.take('}') ? object : this.fail('expected "," or "}"');
  }

  private array(depth: number): Json[] {
    const items: Json[] = [];
    this.at++;
    if (this.take(']')) return items;
    do items.push(this.value(depth + 1));
    while (this.take(','));
    // A copy has none of the spare room that pushing leaves.
    return this.take(']') ? items.slice() : this.fail('expected "," or "]"');
  }

  private string(): string {
    const { text } = this;
    const quote = text.charCodeAt(this.at);
    let end = this.at + 1;
    let plain = true;
    for (let code = text.charCodeAt(end); code !== quote; code = text.charCodeAt(++end)) {
      if (end >= text.length) this.fail('a string is never closed');
      if (code === 0x5c) end++;
      if (code === 0x5c || code === 0 || code >= 0xd800) plain = false;
    }
    let content = text.slice(this.at + 1, end);
    if (!plain) {
      content = content.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) => this.unescape(escape));
      if (content.includes('\0') || !content.isWellFormed())
        this.fail('a string holds a NUL or half a surrogate pair');
    }
    this.at = end + 1;
    return content;
  }

  private unescape(escape: string): string {
    if (escape.length > 1) return String.fromCharCode(Number.parseInt(escape.slice(1), 16));
    return ESCAPES[escape] ?? (`"'\\/`.includes(escape) ? escape : this.fail('a string has a bad escape'));
  }

  private take(character: string): boolean {
    return this.peek() === character && ++this.at > 0;
  }

  private peek(): string | undefined {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 10 || code === 13 || code === 9) code = this.text.charCodeAt(++this.at);
    return this.text[this.at];
  }

  private fail(problem: string): never {
    const lines = this.text.slice(0, this.at).split('\n');
    throw new DataError(`Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`, problem);
  }
}
