import { setTimeout as sleep } from 'node:timers/promises';
import type { KubeObject } from '@trunkline/kubernetes';
import { asList, asNumber, asRecord, type Fields } from '@trunkline/runtime';
import type { TestCluster } from './cluster';

const WORKLOADS = { Deployment: 'deployments', StatefulSet: 'statefulsets', DaemonSet: 'daemonsets' };
const HASH = '5d8f7c';

const imageOf = (podSpec: unknown): string => String(asRecord(asList(asRecord(podSpec).containers)[0]).image);
const condition = (type: string, rest: Fields = {}): Fields => ({ type, status: 'True', ...rest });

/**
 * Plays the controllers and the kubelet by writing status. No container runs. An image with "missing" in its name
 * is never pulled, one with "failing" exits 1, and a workload or Job whose name is in `held` makes no progress.
 */
export class Kubelet {
  readonly held = new Set<string>();
  private running = true;
  private readonly loop: Promise<void>;

  constructor(private readonly cluster: TestCluster) {
    this.loop = this.work();
  }

  async stop(): Promise<void> {
    this.running = false;
    await this.loop;
  }

  private async work(): Promise<void> {
    // A round may lose a race with Helm, or find the server away. The next one sees how things are then.
    while (this.running) {
      await this.round().catch(() => undefined);
      await sleep(100);
    }
  }

  private async round(): Promise<void> {
    const pods = await this.cluster.list('/api/v1/pods');
    const wanted = new Set<string>();
    for (const [kind, plural] of Object.entries(WORKLOADS)) {
      for (const workload of await this.cluster.list(`/apis/apps/v1/${plural}`))
        for (const name of await this.runWorkload(kind, plural, workload, pods)) wanted.add(name);
    }
    for (const job of await this.cluster.list('/apis/batch/v1/jobs')) await this.runJob(job);
    for (const pod of pods) {
      const path = pathOf('/api/v1', 'pods', pod);
      if (pod.metadata.ownerReferences && !wanted.has(path)) await this.cluster.send('DELETE', path);
      else if (pod.spec?.restartPolicy === 'Never' && pod.status?.phase === 'Pending') {
        const phase = imageOf(pod.spec).includes('failing') ? 'Failed' : 'Succeeded';
        await this.cluster.json('PATCH', `${path}/status`, { status: { phase } });
      }
    }
  }

  /** Resolves to the paths of the pods that it should have. */
  private async runWorkload(
    kind: string,
    plural: string,
    workload: KubeObject,
    pods: KubeObject[],
  ): Promise<string[]> {
    const { name, namespace = '', uid, generation } = workload.metadata;
    const template = asRecord(workload.spec?.template);
    const replicas = asNumber(workload.spec?.replicas) ?? 1;
    const image = imageOf(template.spec);
    const ready = image.includes('missing') ? 0 : replicas;
    const owner = kind === 'Deployment' ? { kind: 'ReplicaSet', name: `${name}-${HASH}` } : { kind, name };
    const collection = `/api/v1/namespaces/${namespace}/pods`;
    const names = Array.from({ length: replicas }, (_, index) => `${owner.name}-${index}`);
    const paths = names.map((each) => `${collection}/${each}`);
    if (this.held.has(name) || workload.status?.observedGeneration === generation) return paths;

    const { labels, annotations } = asRecord(template.metadata);
    const waiting = { reason: 'ImagePullBackOff', message: `Back-off pulling image "${image}"` };
    const podStatus = {
      phase: ready ? 'Running' : 'Pending',
      conditions: [condition('Ready', { status: ready ? 'True' : 'False' })],
      containerStatuses: [
        {
          name: 'main',
          image,
          imageID: '',
          ready: ready > 0,
          restartCount: 0,
          state: ready ? { running: {} } : { waiting },
        },
      ],
    };
    for (const podName of names) {
      if (!pods.some(({ metadata }) => metadata.name === podName && metadata.namespace === namespace)) {
        const ownerReferences = [{ apiVersion: 'apps/v1', uid, ...owner }];
        const metadata = {
          name: podName,
          annotations,
          ownerReferences,
          labels: { ...asRecord(labels), 'pod-template-hash': HASH },
        };
        await this.cluster.json('POST', collection, {
          metadata,
          spec: { containers: [{ name: 'main', image }] },
        });
      }
      await this.cluster.json('PATCH', `${collection}/${podName}/status`, { status: podStatus });
    }
    const counts =
      kind === 'DaemonSet'
        ? { desiredNumberScheduled: 1, updatedNumberScheduled: 1, numberReady: ready }
        : { replicas, updatedReplicas: replicas, readyReplicas: ready, availableReplicas: ready };
    const status = { observedGeneration: generation, ...counts };
    await this.cluster.json('PATCH', `${pathOf('/apis/apps/v1', plural, workload)}/status`, { status });
    return paths;
  }

  private async runJob(job: KubeObject): Promise<void> {
    if (job.status?.startTime || this.held.has(job.metadata.name)) return;
    const now = new Date().toISOString().replace(/\.\d+/, '');
    const why = { reason: 'BackoffLimitExceeded', message: 'Job has reached the specified backoff limit' };
    const status = imageOf(asRecord(job.spec?.template).spec).includes('failing')
      ? { failed: 1, conditions: [condition('FailureTarget', why), condition('Failed', why)] }
      : {
          succeeded: 1,
          completionTime: now,
          conditions: [condition('SuccessCriteriaMet'), condition('Complete')],
        };
    await this.cluster.json('PATCH', `${pathOf('/apis/batch/v1', 'jobs', job)}/status`, {
      status: { startTime: now, ...status },
    });
  }
}

const pathOf = (base: string, plural: string, { metadata }: KubeObject): string =>
  `${base}/namespaces/${metadata.namespace ?? ''}/${plural}/${metadata.name}`;
