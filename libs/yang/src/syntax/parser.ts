import { excerpt, SchemaError, tooMany } from '../errors';
import type { Statement } from './statement';

const MAX_NESTING = 128;
const MAX_STATEMENTS = 1_000_000;
const KEYWORD = /^[A-Za-z_][\w.-]*(:[A-Za-z_][\w.-]*)?$/;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };
const TAB = ' '.repeat(8);

export interface YangSource {
  /** What errors call the text. */
  file: string;
  text: string;
}

/** Parses the text of each module into statements (RFC 7950, section 6). */
export function parseModules(sources: readonly YangSource[]): Statement[] {
  const count = { statements: 0 };
  return sources.map(({ file, text }) => new Parser(file, text.replace(/\r\n?/g, '\n'), count).module());
}

class Parser {
  private at = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly count: { statements: number },
  ) {}

  module(): Statement {
    if (this.peek() === undefined) this.fail('the file holds no module');
    const module = this.statement(undefined, 0);
    if (this.peek() !== undefined) this.fail('there is text after the end of the module');
    return module;
  }

  private statement(parent: Statement | undefined, depth: number): Statement {
    if (depth > MAX_NESTING) this.fail(`statements are nested deeper than ${MAX_NESTING} levels`);
    if (++this.count.statements > MAX_STATEMENTS) throw tooMany('YANG statements', MAX_STATEMENTS);
    const { file, line } = this;
    const keyword = this.word();
    if (!KEYWORD.test(keyword))
      this.fail(`expected a keyword, not ${excerpt(keyword || this.text.charAt(this.at))}`);
    const statement: Statement = { keyword, argument: this.argument(), children: [], parent, file, line };
    const end = this.peek();
    if (end !== ';' && end !== '{') this.fail(`expected ";" or "{" to end the ${keyword} of line ${line}`);
    this.at++;
    if (end === ';') return statement;
    while (this.peek() !== '}') {
      if (this.at >= this.text.length) this.fail(`the ${keyword} of line ${line} is never closed`);
      statement.children.push(this.statement(statement, depth + 1));
    }
    this.at++;
    return statement;
  }

  private argument(): string {
    if (!this.atQuote()) return this.word();
    let text = this.quoted();
    while (this.peek() === '+') {
      this.at++;
      if (!this.atQuote()) this.fail('expected a quoted string after "+"');
      text += this.quoted();
    }
    return text;
  }

  private atQuote(): boolean {
    const next = this.peek();
    return next === '"' || next === "'";
  }

  private word(): string {
    const end = /[\s;{}]|\/[/*]|$/g;
    const start = (end.lastIndex = this.at);
    this.at = end.exec(this.text)?.index ?? start;
    return this.text.slice(start, this.at);
  }

  private quoted(): string {
    const { text, at } = this;
    const double = text[at] === '"';
    let end = at + 1;
    while (end < text.length && text[end] !== text[at]) end += double && text[end] === '\\' ? 2 : 1;
    if (end >= text.length) this.fail('a quoted string is never closed');
    let content = text.slice(at + 1, end);
    if (double && content.includes('\n'))
      content = unindent(content, text.slice(this.lineStart, at + 1).replaceAll('\t', TAB).length);
    this.advance(end + 1);
    // YANG 1.0 leaves other escapes as they are, and patterns in real modules rely on that.
    return double ? content.replace(/\\(.)/gs, (whole, letter: string) => ESCAPES[letter] ?? whole) : content;
  }

  /** The next character that is neither space nor comment. */
  private peek(): string | undefined {
    const { text } = this;
    for (;;) {
      const next = text[this.at];
      if (next === ' ') this.at++;
      else if (next !== undefined && /\s/.test(next)) this.advance(this.at + 1);
      else if (text.startsWith('//', this.at)) this.advance(text.indexOf('\n', this.at) + 1 || text.length);
      else if (text.startsWith('/*', this.at)) {
        const end = text.indexOf('*/', this.at + 2);
        if (end < 0) this.fail('a comment is never closed');
        this.advance(end + 2);
      } else return next;
    }
  }

  private advance(to: number): void {
    for (; this.at < to; this.at++) {
      if (this.text[this.at] !== '\n') continue;
      this.line++;
      this.lineStart = this.at + 1;
    }
  }

  private fail(problem: string): never {
    throw new SchemaError({ file: this.file, line: this.line }, problem);
  }
}

/** A double-quoted string loses the layout around its line breaks, up to the column of its opening quote. */
function unindent(content: string, columns: number): string {
  return content
    .split('\n')
    .map((line, index, lines) => {
      const text = index < lines.length - 1 ? line.trimEnd() : line;
      return index === 0
        ? text
        : text.replace(/^[ \t]+/, (lead) => lead.replaceAll('\t', TAB).slice(columns));
    })
    .join('\n');
}
