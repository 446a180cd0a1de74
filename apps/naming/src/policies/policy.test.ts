import { describe, expect, it } from '@jest/globals';
import { parseOperation } from './operations';
import { parsePolicy } from './policy';
import { parseSequence } from './sequence';

describe('operations', () => {
  it.each([
    ['substr(5)', 'TRLAKDG', 'TRLAK'],
    ['sub_str(8)', 'TRLAKDG', 'TRLAKDG'],
    ['substr(-3)', 'TRLAKDG', 'KDG'],
    ['substr(-11)', 'TRLAKDG', 'TRLAKDG'],
    ['substr(1, 5)', '0123456789', '1234'],
    ['substr(3)', 'a,b,c', 'a,b'],
    ['to_lower_case()', 'XySz1NNN', 'xysz1nnn'],
    ['to_upper_case()', 'xy', 'XY'],
    ['', 'As Is', 'As Is'],
  ])('%s turns %s into %s', (operation, value, result) => {
    expect(parseOperation(operation)(value)).toBe(result);
  });

  it('refuse a range past the end, and what they do not know', () => {
    expect(() => parseOperation('substr(0,5)')('abc')).toThrow('past the end of "abc"');
    expect(() => parseOperation('reverse()')).toThrow('"reverse()" is none of');
  });
});

describe('sequences', () => {
  it.each([
    [{ length: '4' }, 999, '0999'],
    [{ length: 2 }, 999, '999'],
    [{ 'sequence-type': 'alpha-numeric', length: 4.0 }, 11, '000b'],
    [{ 'sequence-type': 'alpha-numeric' }, 36, '010'],
  ])('%j writes %i as %s', (fields, number, text) => {
    expect(parseSequence(fields).format(number)).toBe(text);
  });

  it('read the start as decimal and the maximum in their own base', () => {
    expect(
      parseSequence({ 'sequence-type': 'alpha-numeric', 'start-value': '010', max: 'zzz' }),
    ).toMatchObject({ start: 10, max: 46655 });
    expect(parseSequence({})).toMatchObject({ start: 1, increment: 1, max: 999 });
  });
});

describe('policies', () => {
  const models = (recipe = 'A|B') => ({
    'naming-models': [{ 'naming-type': 'VNF', 'naming-recipe': recipe }],
  });
  const itemsOf = (document) => parsePolicy('p', document).models[0].recipe.map(({ name }) => name);

  it.each([
    ['a decision', { policies: { p: { properties: models() } } }],
    ['a getConfig reply', [{ config: { content: models() } }]],
    ['a getConfig reply without content', [{ config: models() }]],
    ['a getConfig reply as text', [{ config: JSON.stringify({ content: models() }) }]],
    ['an input', { input: { 'naming-model': models() } }],
    ['TOSCA', { topology_template: { policies: [{ p: { properties: models() } }] } }],
  ])('are found in %s', (_name, document) => {
    expect(itemsOf(document)).toEqual(['A', 'B']);
  });

  it('split a recipe on the first separator that it has', () => {
    expect(['A:B', 'A, B', 'A:B|C'].map((recipe) => itemsOf(models(recipe)))).toEqual([
      ['A', 'B'],
      ['A', 'B'],
      ['A:B', 'C'],
    ]);
  });
});
