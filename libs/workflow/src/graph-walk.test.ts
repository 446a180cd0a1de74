import { describe, expect, it } from '@jest/globals';
import { walkGraph } from './graph-walk';

const DIAMOND = [
  { id: 'top', after: [] },
  { id: 'left', after: ['top'] },
  { id: 'right', after: ['top'] },
  { id: 'bottom', after: ['left', 'right'] },
];

function runWith(records = {}, stopping = new AbortController()) {
  const steps = new Map(Object.entries(records));
  return { steps, stopping: stopping.signal, checkpoint: async (id, record) => void steps.set(id, record) };
}

function walk(run, outcomes = {}, onFailure = 'halt', steps = DIAMOND) {
  const attempted = [];
  const attempt = async ({ id }) => {
    attempted.push(id);
    return (await outcomes[id]?.()) ?? { state: 'done' };
  };
  return walkGraph(run, { steps, onFailure, attempt }).then((result) => ({ result, attempted }));
}

describe('walkGraph', () => {
  it('runs independent steps at the same time', async () => {
    const rightStarted = Promise.withResolvers();
    const outcomes = { left: () => rightStarted.promise, right: () => rightStarted.resolve() };
    expect(await walk(runWith(), outcomes)).toEqual({
      result: 'done',
      attempted: ['top', 'left', 'right', 'bottom'],
    });
  });

  it('resumes after its checkpoints', async () => {
    const { attempted } = await walk(runWith({ top: { state: 'done' }, left: { state: 'skipped' } }));
    expect(attempted).toEqual(['right', 'bottom']);
  });

  it('ends the turn for a long wait, after doing what it can', async () => {
    const notBefore = Date.now() + 60_000;
    const outcome = await walk(runWith(), { left: () => ({ state: 'waiting', notBefore }) });
    expect(outcome).toEqual({ result: new Date(notBefore), attempted: ['top', 'left', 'right'] });
  });

  it.each([
    ['halt', []],
    ['continue', ['right']],
  ])('after a failure, on %s, attempts %j', async (onFailure, attempted) => {
    const run = runWith({ top: { state: 'done' }, left: { state: 'failed' } });
    expect(await walk(run, {}, onFailure)).toEqual({ result: 'failed', attempted });
  });

  it('starts nothing new once the process is stopping', async () => {
    const stopping = new AbortController();
    const outcome = await walk(runWith({}, stopping), { top: () => stopping.abort() });
    expect(outcome).toEqual({ result: new Date(0), attempted: ['top'] });
  });
});
