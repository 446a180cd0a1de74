import { own } from '@trunkline/runtime';
import { splitName } from '../syntax/statement';
import { AXES, type Expression, type Step, type XPath } from './expression';
import { FUNCTIONS } from './functions';

const MAX_TOKENS = 2000;
const MAX_NESTING = 50;
const NAME = String.raw`[A-Za-z_][\w.-]*`;
const TOKEN = new RegExp(
  String.raw`\s*('[^']*'|"[^"]*"|\d+\.?\d*|\.\d+|${NAME}(?::(?:${NAME}|\*))?|\.\.|::|//|[!<>]=|\S)`,
  'gy',
);
/** From the loosest to the tightest. */
const OPERATORS = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];
const NODE_TESTS: Record<string, Step['test']> = {
  node: 'node',
  text: 'text',
  comment: 'none',
  'processing-instruction': 'none',
};
const ANY_DEPTH: Step = { axis: 'descendant-or-self', test: 'node', predicates: [] };

/** Parses XPath 1.0. Throws a SyntaxError for a bad expression, prefix or function. */
export function parseXPath(text: string, prefixes: ReadonlyMap<string, string>): XPath {
  const tokens = [...text.matchAll(TOKEN)].map(([, token = '']) => token);
  if (tokens.length > MAX_TOKENS) throw new SyntaxError('it is too long');
  return { text, root: new Parser(tokens, prefixes).whole(), prefixes };
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: string[],
    private readonly prefixes: ReadonlyMap<string, string>,
  ) {}

  whole(): Expression {
    const expression = this.expression();
    if (this.peek() !== '') this.unexpected();
    return expression;
  }

  private expression(): Expression {
    if (++this.depth > MAX_NESTING) throw new SyntaxError('it is nested too deeply');
    const expression = this.operations(0);
    this.depth--;
    return expression;
  }

  private operations(level: number): Expression {
    const operators = OPERATORS[level];
    if (operators) return this.series(operators, () => this.operations(level + 1));
    if (!this.take('-')) return this.series(['|'], () => this.path());
    return {
      kind: 'operation',
      operator: '-',
      left: { kind: 'literal', value: 0 },
      right: this.operations(level),
    };
  }

  private series(operators: string[], operand: () => Expression): Expression {
    let left = operand();
    while (operators.includes(this.peek()))
      left = { kind: 'operation', operator: this.next(), left, right: operand() };
    return left;
  }

  private path(): Expression {
    const subject = this.primary();
    if (subject) {
      const predicates = this.predicates();
      const start: Expression = predicates.length > 0 ? { kind: 'filter', subject, predicates } : subject;
      return this.peek().startsWith('/') ? { kind: 'path', start, steps: this.steps([]) } : start;
    }
    if (!this.peek().startsWith('/'))
      return { kind: 'path', start: 'context', steps: this.steps([this.step()]) };
    const alone = !/^[A-Za-z_*.@]/.test(this.peek(1)) && this.take('/');
    return { kind: 'path', start: 'root', steps: alone ? [] : this.steps([]) };
  }

  private primary(): Expression | undefined {
    const token = this.peek();
    if (/^['"]./s.test(token)) return { kind: 'literal', value: this.next().slice(1, -1) };
    if (/^\.?\d/.test(token)) return { kind: 'literal', value: Number(this.next()) };
    if (this.take('(')) return this.closed(')');
    if (this.peek(1) !== '(' || own(NODE_TESTS, token)) return undefined;
    const known = own(FUNCTIONS, token);
    if (!known) throw new SyntaxError(`there is no function ${token}`);
    this.at += 2;
    const parameters = this.peek() === ')' ? [] : [this.expression()];
    while (this.take(',')) parameters.push(this.expression());
    this.expect(')');
    if (parameters.length < known[0] || parameters.length > known[1])
      throw new SyntaxError(`${token} cannot take ${parameters.length} arguments`);
    return { kind: 'call', name: token, arguments: parameters };
  }

  private steps(steps: Step[]): Step[] {
    while (this.peek().startsWith('/')) {
      if (this.next() === '//') steps.push(ANY_DEPTH);
      steps.push(this.step());
    }
    return steps;
  }

  private step(): Step {
    if (this.take('.')) return { axis: 'self', test: 'node', predicates: [] };
    if (this.take('..')) return { axis: 'parent', test: 'node', predicates: [] };
    let axis: Step['axis'] = this.take('@') ? 'attribute' : 'child';
    if (this.peek(1) === '::') {
      axis = AXES.find((name) => name === this.peek()) ?? this.unexpected();
      this.at += 2;
    }
    const test = this.peek(1) === '(' && own(NODE_TESTS, this.peek());
    if (test) {
      this.at += 2;
      this.expect(')');
      return { axis, test, predicates: this.predicates() };
    }
    if (!/^[A-Za-z_*]/.test(this.peek())) this.unexpected();
    const [prefix, name] = splitName(this.next());
    const module = prefix && this.prefixes.get(prefix);
    if (prefix && !module) throw new SyntaxError(`the prefix "${prefix}" is not imported`);
    return {
      axis,
      test: 'element',
      name: name === '*' ? undefined : name,
      module,
      predicates: this.predicates(),
    };
  }

  private predicates(): Expression[] {
    const predicates = [];
    while (this.take('[')) predicates.push(this.closed(']'));
    return predicates;
  }

  private closed(bracket: string): Expression {
    const expression = this.expression();
    this.expect(bracket);
    return expression;
  }

  private peek(ahead = 0): string {
    return this.tokens[this.at + ahead] ?? '';
  }

  private next(): string {
    return this.tokens[this.at++] ?? '';
  }

  private take(token: string): boolean {
    return this.peek() === token && ++this.at > 0;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.unexpected();
  }

  private unexpected(): never {
    throw new SyntaxError(this.peek() ? `"${this.peek()}" is out of place` : 'it ends too early');
  }
}
