import { expect, it } from '@jest/globals';
import { unknownAmong } from './value-check';

it("knows the values of a model's charts, and no others", () => {
  const resources = [
    { properties: {}, modules: [{ chart: { valueKeys: ['image'] } }] },
    { properties: {}, modules: [], asd: { items: [{ name: 'db', chart: { valueKeys: ['auth'] } }] } },
  ];
  const names = [
    'image.tag',
    '.Values.auth.user',
    'db:auth.user',
    'k8s-rb-profile-namespace',
    'db:image',
    'imagery',
  ];
  expect(
    Object.keys(unknownAmong(Object.fromEntries(names.map((name) => [name, 1])), { inputs: {}, resources })),
  ).toEqual(['db:image', 'imagery']);
});
