import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Framing } from './framing';

const framingOf = (isChunked) => Object.assign(new Framing(), { isChunked });

it.each([false, true])('reads messages however their bytes are split (chunked: %s)', (isChunked) => {
  const message = fc
    .array(fc.constantFrom('<a>', 'ø', '🙂', '\n#', '\n##\n', ']]>x', '5'), { minLength: 1 })
    .map((parts) => `${parts.join('')}.`);
  const property = fc.property(fc.array(message), fc.integer({ min: 1, max: 20 }), (messages, step) => {
    const [framing, read] = [framingOf(isChunked), []];
    const bytes = Buffer.from(messages.map((each) => framing.frame(each)).join(''));
    for (let at = 0; at < bytes.length; at += step) {
      framing.push(bytes.subarray(at, at + step));
      for (let next; (next = framing.next()) !== undefined;) read.push(next);
    }
    expect(read).toEqual(messages);
  });
  fc.assert(property, { seed: 6242 });
});

it('joins the chunks of a message, and refuses what is no chunk', () => {
  const framing = framingOf(true);
  framing.push(Buffer.from('\n\n#2\nab\n#1\nc\n##\n<rpc-reply>'));
  expect(framing.next()).toBe('abc');
  expect(() => framing.next()).toThrow('a chunk begins with "<rpc-reply>"');
});
