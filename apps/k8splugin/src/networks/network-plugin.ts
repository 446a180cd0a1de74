import type { Network } from './network';

export interface PortRequest {
  name: string;
  network: Network;
  /** Whose it is. */
  cluster: string;
  podUid: string;
  /** Left out, the plugin chooses. */
  ipAddress?: string;
  macAddress?: string;
}

export interface Port {
  name: string;
  podUid: string;
  cluster: string;
  ipAddress?: string;
  macAddress?: string;
}

/** What makes virtual networks real. Every method may be repeated. */
export interface NetworkPlugin {
  /** The values of `cni-type` that it serves, in small letters. */
  readonly cniTypes: string[];
  /** Takes over a network of the same name and subnet that is there already. */
  create(network: Network): Promise<void>;
  update(network: Network): Promise<void>;
  /** The ports of pods. Undefined if the network is not there. */
  query(network: Network): Promise<Port[] | undefined>;
  delete(network: Network): Promise<void>;
  attach(request: PortRequest): Promise<Required<Port>>;
  detach(network: Network, portName: string): Promise<void>;
}
