import { asList, asRecord } from '@trunkline/runtime';
import { accepted, type Api, CLUSTERS, TestPlatform } from '@trunkline/testing';
import { peerProgram, TestCluster } from './cluster';
import { Kubelet } from './kubelet';

export interface Lab {
  api: TestPlatform;
  cluster: TestCluster;
  kubelet: Kubelet;
  stop(): Promise<void>;
}

/** The platform beside a cluster that is registered as the region "lab". */
export async function startLab(helm: 'helm3' | 'helm4', settings: Record<string, string> = {}): Promise<Lab> {
  const [cluster, api] = await Promise.all([
    TestCluster.start(),
    TestPlatform.start([], { TRUNKLINE_HELM: peerProgram(helm), ...settings }),
  ]);
  const kubelet = new Kubelet(cluster);
  const stop = async (): Promise<void> => {
    await Promise.all([api.stop(), kubelet.stop()]);
    await cluster.stop();
  };
  try {
    accepted(await api.post(CLUSTERS, cluster.kubeconfig()));
  } catch (error) {
    await stop();
    throw error;
  }
  return { api, cluster, kubelet, stop };
}

/** The k8s-resources that A&AI has in a namespace, by `Kind/name`. */
export async function entriesIn(api: Api, namespace: string): Promise<Record<string, unknown>> {
  const answer = await api.get(`/aai/v27/nodes/k8s-resources?namespace=${namespace}`);
  const entries = answer.status === 404 ? [] : asList(accepted(answer)['k8s-resource']).map(asRecord);
  return Object.fromEntries(entries.map((entry) => [`${String(entry.kind)}/${String(entry.name)}`, entry]));
}
