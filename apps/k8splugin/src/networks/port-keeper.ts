import { Injectable } from '@nestjs/common';
import { ClusterRegistry, type Duty, Leases, Repeater } from '@trunkline/kubernetes';
import { ClusterPorts } from './cluster-ports';
import { Networks, NETWORKS_CHANGED } from './networks';

/** Watches the pods of each cluster that has a network, from one of the replicas. */
@Injectable()
export class PortKeeper {
  constructor(
    private readonly networks: Networks,
    private readonly clusters: ClusterRegistry,
    leases: Leases,
  ) {
    leases.offer(NETWORKS_CHANGED, () => this.begin());
  }

  private begin(): Duty {
    const watched = new Map<string, ClusterPorts>();
    const reader = new Repeater('the networks', async () => {
      const byCluster = Map.groupBy(await this.networks.list(), (network) => network['cloud-region']);
      for (const [cluster, ports] of watched)
        if (!byCluster.has(cluster) && watched.delete(cluster)) await ports.stop();
      for (const [cluster, networks] of byCluster) {
        if (cluster === undefined) continue;
        if (!watched.has(cluster))
          watched.set(cluster, new ClusterPorts(cluster, this.clusters, this.networks));
        watched.get(cluster)?.use(networks);
      }
    });
    return {
      wake: reader.wake,
      async stop() {
        await reader.stop();
        await Promise.all([...watched.values()].map((ports) => ports.stop()));
      },
    };
  }
}
