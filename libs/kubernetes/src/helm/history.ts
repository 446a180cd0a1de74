import { gunzipSync } from 'node:zlib';
import { asRecord } from '@trunkline/runtime';
import type { ClusterApi } from '../clusters/cluster-api';
import { type KubeObject, parseManifest } from '../objects';

/** One of Helm's own records of a release. */
export interface Revision {
  number: number;
  status: string;
  labels: Record<string, string>;
  read(): { objects: KubeObject[]; hooks: KubeObject[] };
}

interface Stored {
  manifest?: string;
  hooks?: { manifest: string; events?: string[] }[];
}

/** Newest first. Reading the Secrets in which Helm 3 and 4 keep them spares a process for each question. */
export async function historyOf(api: ClusterApi, namespace: string, name: string): Promise<Revision[]> {
  const secrets = await api.list(
    { apiVersion: 'v1', kind: 'Secret', namespace },
    { labelSelector: `owner=helm,name=${name}` },
  );
  return secrets
    .map(({ metadata: { labels = {} }, data }) => ({
      number: Number(labels.version),
      status: labels.status ?? '',
      labels,
      read() {
        // Kubernetes and Helm each add a layer of base64.
        const packed = Buffer.from(
          Buffer.from(String(asRecord(data).release), 'base64').toString(),
          'base64',
        );
        const { manifest = '', hooks = [] } = JSON.parse(gunzipSync(packed).toString()) as Stored;
        return {
          objects: parseManifest(manifest),
          hooks: hooks.flatMap((hook) => parseManifest(hook.manifest)),
        };
      },
    }))
    .sort((one, other) => other.number - one.number);
}
