import { createRequire } from 'node:module';
import { LRUCache } from 'lru-cache';
import type * as Re2 from 're2js';
import { type CharacterSet, CLASS_ESCAPES, complement, difference, property, union } from './character-sets';

const MAX_NESTING = 50;
/** RE2 refuses higher counts, so longer repeats are written as several. */
const MAX_COUNT = 1000;
/** The most characters that a pattern may stand for once its repeats are written out. */
const MAX_SIZE = 100_000;
const CONTROLS: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

let library: typeof Re2 | undefined;
const compiled = new LRUCache<string, (value: string) => boolean>({ max: 500 });

/** A matcher for an XML Schema regular expression that takes linear time. Throws a SyntaxError for a bad one. */
export function xsdMatcher(pattern: string): (value: string) => boolean {
  let matcher = compiled.get(pattern);
  if (matcher) return matcher;
  const source = new Translator(pattern).translate();
  library ??= createRequire(import.meta.url)('re2js') as typeof Re2;
  let expression: Re2.RE2JS;
  try {
    expression = library.RE2JS.compile(source);
  } catch (cause) {
    throw new SyntaxError('it repeats too much to be matched in bounded time', { cause });
  }
  matcher = (value) => expression.testExact(value);
  compiled.set(pattern, matcher);
  return matcher;
}

interface Piece {
  source: string;
  size: number;
}

const single = (character: string): CharacterSet => {
  const code = character.codePointAt(0) ?? 0;
  return [[code, code]];
};

function pieceOf(set: CharacterSet): Piece {
  const ranges = set.map((range) => range.map((code) => `\\x{${code.toString(16)}}`).join('-'));
  return { source: ranges.length > 0 ? `[${ranges.join('')}]` : '[^\\x{0}-\\x{10ffff}]', size: 1 };
}

class Translator {
  private readonly characters: string[];
  private at = 0;

  constructor(pattern: string) {
    this.characters = Array.from(pattern);
  }

  translate(): string {
    const { source } = this.branches(0);
    if (this.at < this.characters.length) throw new SyntaxError('a ")" has no "("');
    return source;
  }

  private branches(depth: number): Piece {
    if (depth > MAX_NESTING) throw new SyntaxError('it is nested too deeply');
    const whole = { source: '', size: 0 };
    while (this.peek() !== undefined && this.peek() !== ')') {
      const { source, size } = this.take('|') ? { source: '|', size: 1 } : this.quantified(this.atom(depth));
      whole.source += source;
      whole.size += size;
      if (whole.size > MAX_SIZE) throw new SyntaxError('it repeats too much to be matched in bounded time');
    }
    return whole;
  }

  private atom(depth: number): Piece {
    const character = this.next();
    if ('?*+'.includes(character)) throw new SyntaxError(`"${character}" has nothing to repeat`);
    if (character === '.') return pieceOf(complement(union(single('\n'), single('\r'))));
    if (character === '[') return pieceOf(this.characterClass(depth));
    if (character !== '(') return pieceOf(character === '\\' ? this.escape() : single(character));
    const { source, size } = this.branches(depth + 1);
    if (!this.take(')')) throw new SyntaxError('a "(" is never closed');
    return { source: `(?:${source})`, size: size + 1 };
  }

  private quantified({ source, size }: Piece): Piece {
    if ('?*+'.includes(this.peek() ?? ' ')) return { source: source + this.next(), size };
    const [whole, from, comma, to] =
      /^\{(\d+)(,?)(\d*)\}/.exec(this.characters.slice(this.at, this.at + 24).join('')) ?? [];
    if (!whole) return { source, size };
    this.at += whole.length;
    const least = Number(from);
    const most = to ? Number(to) : least;
    if (most < least) throw new SyntaxError(`${whole} is not in rising order`);
    if (size * most > MAX_SIZE) return { source, size: Infinity };
    let repeated = '';
    for (let done = 0; done < most; done += MAX_COUNT) {
      const count = (total: number): number => Math.max(0, Math.min(MAX_COUNT, total - done));
      repeated += `${source}{${count(least)},${count(most)}}`;
    }
    return { source: `(?:${repeated}${comma && !to ? `${source}*` : ''})`, size: size * (most || 1) };
  }

  private characterClass(depth: number): CharacterSet {
    if (depth > MAX_NESTING) throw new SyntaxError('it is nested too deeply');
    const negated = this.take('^');
    const members: CharacterSet[] = [];
    let subtracted: CharacterSet = [];
    do {
      if (members.length > 0 && this.peek() === '-' && this.peek(1) === '[') {
        this.at += 2;
        subtracted = this.characterClass(depth + 1);
      } else members.push(this.range());
    } while (!this.take(']'));
    const set = union(members.flat());
    return difference(negated ? complement(set) : set, subtracted);
  }

  private range(): CharacterSet {
    const member = (): CharacterSet => (this.take('\\') ? this.escape() : single(this.next()));
    const codeOf = ([range, ...more]: CharacterSet): number | undefined =>
      more.length === 0 && range?.[0] === range?.[1] ? range?.[0] : undefined;
    const start = member();
    const from = codeOf(start);
    if (from === undefined || this.peek() !== '-' || '[]'.includes(this.peek(1) ?? ']')) return start;
    this.at++;
    const to = codeOf(member());
    if (to === undefined || to < from) throw new SyntaxError('a range of characters is not in rising order');
    return [[from, to]];
  }

  private escape(): CharacterSet {
    const letter = this.next();
    const lower = letter.toLowerCase();
    const set = lower === 'p' ? this.property() : CLASS_ESCAPES[lower]?.();
    if (set) return letter === lower ? set : complement(set);
    const character = CONTROLS[letter] ?? letter;
    if (/[a-z\d]/i.test(character)) throw new SyntaxError(`\\${letter} is not an escape of XML Schema`);
    return single(character);
  }

  private property(): CharacterSet {
    let name = '';
    if (this.take('{')) while (!this.take('}')) name += this.next();
    const set = property(name);
    if (!set) throw new SyntaxError(`\\p{${name}} is not a known category or block`);
    return set;
  }

  private peek(ahead = 0): string | undefined {
    return this.characters[this.at + ahead];
  }

  private take(character: string): boolean {
    return this.peek() === character && ++this.at > 0;
  }

  private next(): string {
    const character = this.characters[this.at++];
    if (character === undefined) throw new SyntaxError('it ends too early');
    return character;
  }
}
