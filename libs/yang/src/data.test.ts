import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  compileSchema,
  DataError,
  parseExactJson,
  parseXml,
  readJson,
  readXml,
  toJson,
  toXml,
  validateTree,
} from './index';

const rootOf = (body) =>
  compileSchema([
    {
      file: 'm.yang',
      text: `module m { yang-version 1.1; namespace "urn:m"; prefix p;
        identity animal; identity dog { base animal; } ${body} }`,
    },
  ]).root;
const fromJson = (root, text, form?) => readJson(root, parseExactJson(text), form);
const value = (type, text) => {
  const root = rootOf(`leaf x { type ${type} } list l { key k; leaf k { type int8; } }`);
  return JSON.stringify(fromJson(root, `{"x":${text}}`).leaves.x);
};

describe('values', () => {
  it.each([
    ['uint64;', '18446744073709551615', '18446744073709551615'],
    ['int64;', '"-9223372036854775808"', '-9223372036854775808'],
    ['int8;', '"+007"', '7'],
    ['decimal64 { fraction-digits 18; }', '"9.223372036854775807"', '9.223372036854775807'],
    ['decimal64 { fraction-digits 2; }', '1.50', '1.5'],
    ['string;', '1.10', '"1.10"'],
    ['string { length 1; }', '"😀"', '"😀"'],
    ['boolean;', '"false"', 'false'],
    ['empty;', '[null]', '[null]'],
    ['bits { bit a; bit b; }', '"b  a"', '"a b"'],
    ['binary { length 2; }', '"AAA="', '"AAA="'],
    ['identityref { base animal; }', '"p:dog"', '"m:dog"'],
    ['union { type int8; type string; }', '"5"', '"5"'],
    ['union { type int8; type string; }', '500', '"500"'],
    ['leafref { path "/l/k"; }', '"3"', '3'],
    ['instance-identifier;', `"/m:l[ k = '03' ]"`, `"/m:l[k='3']"`],
    [`string { pattern '^a$'; }`, '"^a$"', '"^a$"'],
    [`string { pattern '\\p{IsGreek}\\i\\c*'; }`, '"λ_-1"', '"λ_-1"'],
  ])('keeps %s given as %s', (type, given, stored) => expect(value(type, given)).toBe(stored));

  it.each([
    ['uint64;', '18446744073709551616', 'outside the range'],
    ['uint8;', '1.5', 'not a whole number'],
    ['decimal64 { fraction-digits 2; }', '1.505', 'at most 2 decimals'],
    ['enumeration { enum up; }', '"Up"', 'not among up'],
    ['binary;', '"abc"', 'not base64'],
    ['identityref { base animal; }', '"animal"', 'not an identity derived from m:animal'],
    ['instance-identifier;', '"/m:l"', 'not the path of a data node'],
    ['string;', '{}', 'not a single string'],
    [`string { pattern '[a-z-[aeiou]]+'; }`, '"bad"', 'does not match'],
    [`string { pattern 'a' { modifier invert-match; } }`, '"a"', 'matches the forbidden'],
    [`string { pattern '(a+)+b'; }`, `"${'a'.repeat(5000)}"`, 'does not match'],
  ])('refuses a bad %s', (type, given, reason) => expect(() => value(type, given)).toThrow(reason));
});

describe('documents', () => {
  const root = rootOf(`container c {
    list l { key "b a"; leaf a { type string; } leaf b { type uint64; } leaf-list t { type string; } leaf e { type empty; } }
    leaf pet { type identityref { base animal; } } anydata free;
    choice way { leaf road { type string; } container rail; } }`);
  const standard = `{"m:c":{"pet":"m:dog","free":{"n":["1","2"]},"l":[{"b":"9007199254740993","a":"<&'>","t":["z","y"],"e":[null]}],"rail":{}}}`;

  it('go from RFC 7951 through XML and back unchanged', () => {
    const back = readXml(root, parseXml(toXml(fromJson(root, standard, 'rfc7951'))));
    expect(JSON.stringify(toJson(back, 'rfc7951'))).toBe(standard);
  });

  it('may be lax, unless RFC 7951 is asked for', () => {
    const lax = `{'p:c':{'l':{'a':1,'b':2,'t':'x'},'road':null}}`;
    expect(toJson(fromJson(root, lax))).toEqual({ c: { l: [{ a: '1', b: 2, t: ['x'] }] } });
    expect(() => fromJson(root, lax, 'rfc7951')).toThrow('write m:c');
  });

  it('may repeat an entry word for word', () => {
    expect(fromJson(root, '{"c":{"l":[{"a":1,"b":2},{"a":1,"b":2}]}}').children[0].children).toHaveLength(1);
  });

  it.each([
    ['{"c":{"l":[{"a":"x"}]}}', '/c/l[1]: the key b is missing'],
    [`{"c":{"l":[{"a":"it's","b":1,"z":1}]}}`, `/c/l[@a='it''s' and @b='1']: the schema has no node "z"`],
    ['{"c":{"l":[{"a":1,"b":2},{"a":1,"b":2,"t":["x"]}]}}', "/c/l[@a='1' and @b='2']: is given twice"],
    ['{"c":{"road":"a","rail":{}}}', '/c: rail and road are different cases of the choice way'],
    ['{"c":{},\n"c":{}}', 'Line 2, column 4: the member "c" is given twice'],
    ['['.repeat(500), 'nested deeper than 160 levels'],
    ['<c xmlns="urn:other"/>', '/c: is not in the namespace urn:other'],
    ['<!DOCTYPE c [<!ENTITY e "x">]><c/>', 'document type declaration is not allowed'],
    ['<c/> stray', 'text outside the elements'],
    ['<c>\n<road></c>', 'Line 2: the XML is malformed'],
    ['<c>'.repeat(500), 'nested deeper than 80 levels'],
  ])('name the place of a fault (%#)', (text, message) => {
    expect(() => (text.startsWith('<') ? readXml(root, parseXml(text)) : fromJson(root, text))).toThrow(
      message,
    );
  });

  it('may hold only so many values', () => {
    expect(parseExactJson('[1,{}]', 3)).toEqual([1, {}]);
    expect(() => parseExactJson('[1,{},2]', 3)).toThrow('more than 3 JSON values');
  });

  it('are parsed as JSON.parse does', () => {
    const storable = fc.json({ stringUnit: 'grapheme' }).filter((text) => !text.includes('__proto__'));
    fc.assert(
      fc.property(storable, (text) => expect(JSON.stringify(parseExactJson(text))).toBe(text)),
      { seed: 3, numRuns: 300 },
    );
  });

  it('are read or refused with a DataError, however damaged', () => {
    const xml = toXml(fromJson(root, standard));
    const piece = fc.constantFrom(
      '',
      '"',
      '<',
      '>',
      '[',
      '{',
      '}',
      '\\',
      '&',
      ':',
      '1',
      'null',
      '__proto__',
      'constructor',
    );
    fc.assert(
      fc.property(
        fc.boolean(),
        fc.nat(standard.length * 2),
        fc.nat(6),
        piece,
        (asXml, at, length, insert) => {
          const whole = asXml ? xml : standard;
          const text = whole.slice(0, at) + insert + whole.slice(at + length);
          try {
            validateTree(asXml ? readXml(root, parseXml(text)) : fromJson(root, text));
          } catch (error) {
            expect(error).toBeInstanceOf(DataError);
          }
        },
      ),
      { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) },
    );
  });
});

describe('strict validation', () => {
  const root = rootOf(`container c { presence on;
    leaf name { type string; mandatory true; }
    leaf limit { type uint8; default 10; }
    list port { key id; min-elements 1; max-elements 2; unique speed; leaf id { type uint8; }
      leaf speed { type uint8; must ". <= ../../limit" { error-message "is too fast"; } } }
    leaf main { type leafref { path "../port/id"; } }
    leaf pet { type identityref { base animal; } }
    leaf lead { when "derived-from-or-self(../pet, 'p:dog')"; type string; } }`);
  const valid = { name: 'n', port: [{ id: 1, speed: 10 }], main: 1, pet: 'dog', lead: 'long' };
  const check = (changes) => validateTree(fromJson(root, JSON.stringify({ c: { ...valid, ...changes } })));

  it('passes a valid tree', () => expect(() => check({})).not.toThrow());

  it.each([
    [{ name: null }, '/c/name: is mandatory'],
    [{ port: [] }, '/c/port: needs at least 1 entries'],
    [{ port: [{ id: 1 }, { id: 2 }, { id: 3 }] }, '/c/port: may have at most 2 entries'],
    [
      { port: [1, 2].map((id) => ({ id, speed: 1 })) },
      "/c/port[@id='2']: has the same speed as /c/port[@id='1']",
    ],
    [{ port: [{ id: 1, speed: 11 }] }, "/c/port[@id='1']/speed: is too fast"],
    [{ main: 2 }, '/c/main: "2" refers to something that does not exist'],
    [{ pet: null }, '/c/lead: is allowed only when'],
  ])('refuses %j', (changes, message) => expect(() => check(changes)).toThrow(message));
});
