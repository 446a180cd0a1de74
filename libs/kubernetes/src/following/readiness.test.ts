import { describe, expect, it } from '@jest/globals';
import { parseManifest } from '../objects';
import { readinessOf } from './readiness';
import { summarize, survey } from './survey';

const API_VERSIONS = {
  Deployment: 'apps/v1',
  StatefulSet: 'apps/v1',
  DaemonSet: 'apps/v1',
  ReplicaSet: 'apps/v1',
  Job: 'batch/v1',
};
const object = (kind, spec, status, name = 'a') => ({
  ...{ apiVersion: API_VERSIONS[kind] ?? 'v1', kind, metadata: { name, generation: 2 } },
  ...{ spec, status: { observedGeneration: 2, ...status } },
});
const rolled = (replicas, updatedReplicas, readyReplicas) => ({ replicas, updatedReplicas, readyReplicas });
const condition = (type, status, reason) => ({ conditions: [{ type, status, reason }] });

describe('readiness', () => {
  it.each([
    ['Deployment', { replicas: 3 }, rolled(3, 3, 3), 'Ready'],
    ['Deployment', { replicas: 0 }, {}, 'Ready'],
    ['Deployment', { replicas: 3 }, rolled(3, 3, 1), 'Pending 1 of 3 replicas are ready'],
    ['Deployment', { replicas: 1 }, rolled(2, 1, 1), 'Pending 1 old replicas are still there'],
    [
      'Deployment',
      { replicas: 1 },
      { ...rolled(1, 1, 1), observedGeneration: 1 },
      'Pending its controller has not seen it yet',
    ],
    [
      'Deployment',
      {},
      condition('Progressing', 'False', 'ProgressDeadlineExceeded'),
      'Failed ProgressDeadlineExceeded',
    ],
    ['Deployment', {}, condition('ReplicaFailure', 'True', 'FailedCreate'), 'Pending FailedCreate'],
    ['StatefulSet', { replicas: 1 }, {}, 'Pending 0 of 1 replicas are ready'],
    ['StatefulSet', { replicas: 3 }, rolled(3, 1, 3), 'Pending 1 of 3 replicas are updated'],
    [
      'StatefulSet',
      { replicas: 3, updateStrategy: { rollingUpdate: { partition: 2 } } },
      rolled(3, 1, 3),
      'Ready',
    ],
    [
      'DaemonSet',
      {},
      { desiredNumberScheduled: 2, updatedNumberScheduled: 2, numberReady: 1 },
      'Pending 1 of 2 replicas are ready',
    ],
    [
      'DaemonSet',
      { updateStrategy: { type: 'OnDelete' } },
      { desiredNumberScheduled: 2, numberReady: 2 },
      'Ready',
    ],
    ['ReplicaSet', { replicas: 2 }, { readyReplicas: 2 }, 'Ready'],
    ['Job', {}, {}, 'Pending it has not completed'],
    ['Job', {}, condition('Complete', 'True'), 'Ready'],
    ['Job', {}, condition('Failed', 'True', 'DeadlineExceeded'), 'Failed DeadlineExceeded'],
    ['Pod', {}, condition('PodScheduled', 'False', 'Unschedulable'), 'Pending Unschedulable'],
    [
      'Pod',
      {},
      {
        phase: 'Failed',
        containerStatuses: [{ state: { terminated: { exitCode: 137, reason: 'OOMKilled' } } }],
      },
      'Failed OOMKilled',
    ],
    ['Service', { type: 'LoadBalancer' }, { loadBalancer: { ingress: [{ ip: '192.0.2.1' }] } }, 'Ready'],
    ['PersistentVolumeClaim', {}, { phase: 'Pending' }, 'Pending it is not bound'],
    ['Topic', {}, condition('Ready', 'False', 'NoBroker'), 'Pending NoBroker'],
    ['ConfigMap', undefined, {}, 'Ready'],
  ])('of a %s with %j and %j is %s', (kind, spec, status, expected) => {
    const verdict = readinessOf(object(kind, spec, status));
    expect([verdict.status, verdict.reason].join(' ').trim()).toBe(expected);
  });
});

describe('a release', () => {
  async function summaryOf(objects, pods = []) {
    const release = {
      state: 'installed',
      objects: objects.map(({ apiVersion, kind }, name) => ({ apiVersion, kind, name })),
    };
    const get = ({ name }) =>
      objects[name] instanceof Error ? Promise.reject(objects[name]) : Promise.resolve(objects[name]);
    return summarize(release, await survey(release, { get, podsOf: () => Promise.resolve(pods) }));
  }
  const balancer = object('Service', { type: 'LoadBalancer' }, {});

  it('is ready without any workload, and in spite of an evicted pod', async () => {
    const evicted = object('Pod', {}, { phase: 'Failed' });
    const summaries = [
      await summaryOf([object('ConfigMap')]),
      await summaryOf([object('Deployment', {}, rolled(1, 1, 1))], [evicted]),
    ];
    expect(summaries.map(({ status }) => status)).toEqual(['Ready', 'Ready']);
  });

  it('is pending but usable while it waits for a load balancer alone', async () => {
    expect(await summaryOf([balancer])).toMatchObject({ status: 'Pending', usable: true });
    expect(await summaryOf([balancer, object('Job')])).toEqual({
      status: 'Pending',
      usable: false,
      reason: 'Job a: it has not completed',
    });
  });

  it('names an object that cannot be read', async () => {
    const forbidden = Object.assign(new Error('forbidden'), { apiVersion: 'v1', kind: 'Secret' });
    expect((await summaryOf([object('ConfigMap'), forbidden])).reason).toBe('Secret 1: forbidden');
  });
});

it('a manifest is read as Kubernetes reads it', () => {
  const text =
    '---\n# nothing\n---\nkind: List\nitems: [{kind: A, metadata: {name: 1}, mode: 0644, day: 2026-01-02, flag: yes}]\n---\n';
  expect(parseManifest(text)).toEqual([
    { kind: 'A', metadata: { name: '1' }, mode: 420, day: '2026-01-02', flag: true },
  ]);
});
