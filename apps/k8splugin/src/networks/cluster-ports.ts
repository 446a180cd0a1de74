import {
  type ClusterRegistry,
  Informer,
  type KubeObject,
  podsIn,
  refOf,
  Repeater,
} from '@trunkline/kubernetes';
import { DomainError, isTransient, messageOf } from '@trunkline/runtime';
import { readInterfaces, type WantedInterface } from './interfaces';
import { addressOf, type Network } from './network';
import type { Port } from './network-plugin';
import type { Networks } from './networks';

const WANTED = 'ovnNetwork';
const RESOLVED = 'ovnIfaceList';
const REFUSED = 'ovnNetworkError';

type Attached = Map<string, Port & { network: Network }>;

/** Nothing for a pod that has ended, whose addresses are free again. */
const wishOf = (pod: KubeObject | undefined): string | undefined =>
  ['Succeeded', 'Failed'].includes(String(pod?.status?.phase))
    ? undefined
    : pod?.metadata.annotations?.[WANTED];

const stateOf = (pod: KubeObject | undefined): string =>
  wishOf(pod) === undefined
    ? ''
    : JSON.stringify([pod?.metadata.uid, wishOf(pod), pod?.metadata.annotations?.[RESOLVED]]);

/** Gives the pods of one cluster the switch ports that their annotations ask for, and takes them back. */
export class ClusterPorts {
  private networks: Network[] = [];
  private readonly rounds: Repeater;
  private readonly pods: Informer;

  constructor(
    private readonly cluster: string,
    private readonly clusters: ClusterRegistry,
    private readonly catalog: Networks,
  ) {
    this.rounds = new Repeater(`the ports of ${cluster}`, () => this.reconcile());
    this.pods = new Informer(() => clusters.api(cluster), podsIn(undefined), {
      changed: (now, before) => stateOf(now) !== stateOf(before) && this.rounds.wake(),
      interrupted: this.rounds.wake,
    });
  }

  use(networks: Network[]): void {
    this.networks = networks;
    this.rounds.wake();
  }

  stop(): Promise<void> {
    this.pods.close();
    return this.rounds.stop();
  }

  private async reconcile(): Promise<void> {
    await this.pods.current();
    const pods = [...this.pods.objects.values()].filter((pod) => wishOf(pod) !== undefined);
    const attached: Attached = new Map();
    for (const network of this.networks)
      for (const port of (await this.catalog.pluginOf(network).query(network)) ?? [])
        attached.set(port.name, { ...port, network });
    const uids = new Set(pods.map(({ metadata }) => metadata.uid));
    await this.release(attached, ({ podUid }) => !uids.has(podUid));

    const troubles: unknown[] = [];
    for (const pod of pods) {
      let marks: Record<string, string | null>;
      try {
        marks = { [RESOLVED]: JSON.stringify(await this.connect(pod, attached)), [REFUSED]: null };
      } catch (error) {
        marks = { [REFUSED]: messageOf(error) };
        if (isTransient(error)) troubles.push(error);
        // A pod gets all of its ports or none, unless it is using some already.
        else if (!pod.metadata.annotations?.[RESOLVED])
          await this.release(attached, ({ podUid }) => podUid === pod.metadata.uid);
      }
      if (Object.entries(marks).some(([name, text]) => (pod.metadata.annotations?.[name] ?? null) !== text))
        await (
          await this.clusters.api(this.cluster)
        ).patch(refOf(pod), { metadata: { uid: pod.metadata.uid, annotations: marks } });
    }
    if (troubles.length > 0) throw troubles[0];
  }

  private async connect(pod: KubeObject, attached: Attached): Promise<object[]> {
    const { namespace = '', name: podName, uid: podUid = '' } = pod.metadata;
    const wanted = new Map(
      readInterfaces(wishOf(pod) ?? '', this.networks).map((each) => [
        `${namespace}_${podName}_${each.name}`,
        each,
      ]),
    );
    await this.release(attached, (port) => port.podUid === podUid && !fits(port, wanted.get(port.name)));

    const list: object[] = [];
    for (const [name, { name: interfaceName, network, ipAddress, macAddress }] of wanted) {
      const rival = attached
        .values()
        .find((other) =>
          other.name === name
            ? other.podUid !== podUid
            : other.network === network &&
              ((ipAddress && other.ipAddress === ipAddress) ||
                (macAddress && other.macAddress === macAddress)),
        );
      if (rival)
        throw new DomainError(
          'conflict',
          `${interfaceName}: its name or address is taken by the port ${rival.name}`,
        );
      const request = { name, network, cluster: this.cluster, podUid, ipAddress, macAddress };
      // Noted first, so that a port which gets no address is taken back too.
      const port = attached.get(name) ?? request;
      const isNew = !attached.get(name)?.ipAddress;
      attached.set(name, port);
      if (isNew) Object.assign(port, await this.catalog.pluginOf(network).attach(request));
      list.push({
        ip_address: port.ipAddress,
        mac_address: port.macAddress,
        gateway_ip: addressOf(network.gateway),
        interface: interfaceName,
        name: network.name,
        subnet: network.subnet,
      });
    }
    return list;
  }

  private async release(
    attached: Attached,
    isStale: (port: Port & { network: Network }) => boolean,
  ): Promise<void> {
    for (const port of attached.values()) {
      if (port.cluster !== this.cluster || !isStale(port)) continue;
      await this.catalog.pluginOf(port.network).detach(port.network, port.name);
      attached.delete(port.name);
    }
  }
}

const fits = (port: Port & { network: Network }, wanted: WantedInterface | undefined): boolean =>
  wanted?.network.name === port.network.name &&
  (wanted.ipAddress ?? port.ipAddress) === port.ipAddress &&
  (wanted.macAddress ?? port.macAddress) === port.macAddress;
