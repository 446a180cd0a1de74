import { type Condition, type CpsPath, isNumeral, type Operator, PathError, type Step } from './syntax';

const MAX_LENGTH = 16_000;
const MAX_CONDITIONS = 200;

const IDENTIFIER = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const token = (source: string): RegExp => new RegExp(String.raw`\s*(${source})`, 'uy');

const NAME = token(`${IDENTIFIER}(?::${IDENTIFIER})?`);
const STRING = token(`'(?:[^']|'')*'|"(?:[^"]|"")*"`);
const NUMBER = token(String.raw`-?\d+(?:\.\d+)?`);
const ENTRY_NUMBER = token(String.raw`\[\s*[1-9]\d{0,8}\s*\]`);
const OPERATOR = token('[<>]=?|=');
const AND = token(String.raw`and\b`);
const OR = token(String.raw`or\b`);
const SLASH = token('/');
const ANYWHERE = token('//');
const NEXT_STEP = token(String.raw`/(?=\s*[\p{L}_])(?!\s*ancestor\s*::|\s*[^\s/[]+\s*\[\s*text\s*\()`);
const TEXT_STEP = token(String.raw`/(?=\s*[^\s/[]+\s*\[\s*text\s*\()`);
const TEXT = token(String.raw`\[\s*text\s*\(\s*\)\s*=`);
const CONTAINS = token(String.raw`\[\s*contains\s*\(`);
const OPEN = token(String.raw`\[(?!\s*contains\s*\()`);
const CLOSE = token(String.raw`\]`);
const CLOSE_CALL = token(String.raw`\)\s*\]`);
const COMMA = token(',');
const AT = token('@');
// Templates in use write two slashes here.
const ANCESTOR = token(String.raw`//?\s*ancestor\s*::`);
const ATTRIBUTE = token(String.raw`/\s*@`);
const END = token(String.raw`/?\s*$`);

/** Parses a CPS path, of which the path of one node is a special case. */
export function parsePath(text: string): CpsPath {
  if (text.length > MAX_LENGTH) throw new PathError(text, `is longer than ${MAX_LENGTH} characters`);
  if (text.includes('\0') || !text.isWellFormed())
    throw new PathError(text, 'holds a NUL or half a surrogate pair');
  return new Parser(text).path();
}

class Parser {
  private at = 0;
  private conditions = 0;

  constructor(private readonly text: string) {}

  path(): CpsPath {
    const path: CpsPath = { text: this.text, anywhere: false, steps: [], ancestor: [] };
    if (this.has(END)) return path;
    path.anywhere = this.has(ANYWHERE);
    if (!path.anywhere) this.expect(SLASH, '"/"');
    path.steps = this.steps();
    const functions = [...this.textCondition(), ...this.containsCondition()];
    const last = path.steps.at(-1);
    if (last && functions.length > 0) {
      const alternatives = last.alternatives.length > 0 ? last.alternatives : [[]];
      last.alternatives = alternatives.map((conditions) => [...conditions, ...functions]);
    }
    if (this.has(ANCESTOR)) path.ancestor = this.steps();
    if (this.has(ATTRIBUTE)) path.attribute = this.expect(NAME, 'a leaf name');
    this.expect(END, 'the end');
    return path;
  }

  private steps(): Step[] {
    return this.series(NEXT_STEP, () => {
      const name = this.expect(NAME, 'a node name');
      const number = this.take(ENTRY_NUMBER);
      if (number) return { name, alternatives: [], number: Number(number.slice(1, -1)) };
      if (!this.has(OPEN)) return { name, alternatives: [] };
      const alternatives = this.series(OR, () => this.series(AND, () => this.comparison()));
      this.expect(CLOSE, '"and", "or" or "]"');
      return { name, alternatives };
    });
  }

  private comparison(): Condition {
    if (++this.conditions > MAX_CONDITIONS)
      throw new PathError(this.text, `has more than ${MAX_CONDITIONS} conditions`);
    const leaf = this.leafName();
    const operator = this.expect(OPERATOR, 'one of = < <= > >=') as Operator;
    if (operator === '=') return { leaf, operator, value: this.literal() };
    const value = this.take(NUMBER) ?? '';
    return isNumeral(value) ? { leaf, operator, value } : this.fail(`a number after "${operator}"`);
  }

  private textCondition(): Condition[] {
    if (!this.has(TEXT_STEP)) return [];
    const leaf = this.expect(NAME, 'a leaf name');
    this.expect(TEXT, '"[text()="');
    const value = this.literal();
    this.expect(CLOSE, '"]"');
    return [{ leaf, operator: '=', value }];
  }

  private containsCondition(): Condition[] {
    if (!this.has(CONTAINS)) return [];
    const leaf = this.leafName();
    this.expect(COMMA, '","');
    const value = this.literal();
    this.expect(CLOSE_CALL, '")]"');
    return [{ leaf, operator: 'contains', value }];
  }

  private leafName(): string {
    this.take(AT);
    return this.expect(NAME, 'a leaf name');
  }

  private literal(): string {
    const text = this.take(STRING);
    if (text === undefined) return this.expect(NUMBER, 'a number or a quoted string');
    const quote = text.charAt(0);
    return text.slice(1, -1).replaceAll(quote + quote, quote);
  }

  private series<Item>(separator: RegExp, item: () => Item): Item[] {
    const items = [item()];
    while (this.has(separator)) items.push(item());
    return items;
  }

  private take(expression: RegExp): string | undefined {
    expression.lastIndex = this.at;
    const found = expression.exec(this.text);
    this.at += found?.[0].length ?? 0;
    return found?.[1];
  }

  private has(expression: RegExp): boolean {
    return this.take(expression) !== undefined;
  }

  private expect(expression: RegExp, what: string): string {
    return this.take(expression) ?? this.fail(what);
  }

  private fail(expected: string): never {
    throw new PathError(this.text, `is malformed at character ${this.at + 1}: expected ${expected}`);
  }
}
