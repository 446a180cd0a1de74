import { expect, it } from '@jest/globals';
import { compileSchema } from '@trunkline/yang';
import { Layout, placeIn } from './index';

const text = `module m { namespace "urn:m"; prefix m;
  container a { list b { key k; leaf k { type string; } leaf-list n { type uint8; } } } container c; }`;
const schema = compileSchema([{ file: 'm', text }]);
const b = schema.root.children.get('a').children.get('b');

it('gives the places and terms that stored rows have', () => {
  const layout = new Layout(schema);
  const place = placeIn(layout.listIn(placeIn(layout.listIn('', b.parent), 0), b), 37);
  expect([layout.paths, place]).toEqual([['', '/a', '/a/b', '/c'], '00010000000002000011']);
  expect(layout.nodeAt(place)).toBe(b);
  // FNV-1a of "0002kx", "0002n1" and "0002n2".
  expect(layout.termsOf(b, { k: 'x', n: [1, 2] })).toEqual([1091978012, 1980647366, 1963869747]);
});

it('numbers nodes as they were stored, whatever order the compiler gives them', () => {
  expect(new Layout(schema, ['', '/c', '/a', '/a/b']).numberOf(b)).toBe(3);
});
