import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { CANCELLATION_TRANSITIONS, ITEM_TRANSITIONS, ORDER_TRANSITIONS } from './states';

const blocks = readFileSync('docs/orders.md', 'utf8').split('\n\n');
const namesIn = (cell) => [...cell.matchAll(/`(\w+)`/g)].map(([, name]) => name);

it.each([
  ['Order', ORDER_TRANSITIONS],
  ['Item', ITEM_TRANSITIONS],
  ['Cancellation', CANCELLATION_TRANSITIONS],
])('documents each %s state with the states that can follow it', (subject, transitions) => {
  const rows = blocks
    .find((block) => block.startsWith(`| ${subject} state`))
    .split('\n')
    .slice(2);
  const documented = rows
    .map((row) => row.split('|'))
    .map(([, state, , next]) => [namesIn(state)[0], namesIn(next)]);
  expect(Object.fromEntries(documented)).toEqual(transitions);
});
