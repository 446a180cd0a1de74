import { expect, it } from '@jest/globals';
import { evaluateExpression } from './expression';

it.each([
  ['{"ids": [items[n > 1].n]}', { ids: [2] }],
  ['missing', undefined],
  ['$match("a1b22", /(\\d+)/).groups', ['1', '22']],
  ['$replace("Ab ab", /a(B)/i, "$1")', 'b b'],
  ['$pad("7", -3, "0")', '007'],
  [`$contains("${'a'.repeat(50)}!", /^(a+)+$/)`, false],
])('evaluates %s', async (source, expected) => {
  expect(await evaluateExpression(source, { items: [{ n: 1 }, { n: 2 }] }, 'body')).toEqual(expected);
});

it.each([
  ['{"a": ', /^body: .*at character/],
  ['($f := function($n) { $f($n + 1) }; $f(0))', /timeout/i],
  ['($f := function($n) { 1 + $f($n) }; $f(0))', /stack/i],
  ['[1..9000000]', /sequence/i],
  ['$pad("", 999999999)', /width/],
])('stops %s', async (source, message) => {
  await expect(evaluateExpression(source, {}, 'body')).rejects.toThrow(message);
});
