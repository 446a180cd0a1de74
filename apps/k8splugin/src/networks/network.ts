import { asList, asRecord, DomainError, type Fields, parseInput, TextField } from '@trunkline/runtime';
import ipaddr from 'ipaddr.js';
import { Name } from '../bundles/bundle.dto';

export interface Network {
  name: string;
  /** Such as 172.16.33.0/24. */
  subnet: string;
  /** With the subnet's prefix length. */
  gateway: string;
  'cni-type': string;
  /** The cluster whose pods may attach to it. */
  'cloud-region'?: string;
  /** Who made it, so that another who uses the same name is refused. */
  owner?: string;
}

export class NetworkInput {
  @Name() name?: string;
  @TextField({ required: true, description: 'Such as 172.16.33.0/24' }) subnet!: string;
  @TextField({ description: "By default the subnet's first address" }) gateway?: string;
  @TextField({ maxLength: 200, description: 'By default ovn4nfv' }) 'cni-type'?: string;
  @TextField({ maxLength: 200, description: 'By default the only cluster' }) 'cloud-region'?: string;
  @Name() 'cloud-owner'?: string;
  @Name() 'tenant-id'?: string;
  @Name() owner?: string;
}

const refusal = (text: string): DomainError => new DomainError('invalid', text);

/** Plain fields, or a Network resource in its older or its newer form. */
export function networkInputIn(body: unknown, query: Fields): NetworkInput {
  const { spec, metadata } = asRecord(body);
  if (spec === undefined) return parseInput(NetworkInput, { ...query, ...asRecord(body) });
  const {
    name = asRecord(metadata).name,
    cnitype,
    cniType = cnitype,
    ipv4Subnets,
    ...older
  } = asRecord(spec);
  const [subnet = older, second] = asList(ipv4Subnets);
  if (second) throw refusal('A network has one subnet');
  return parseInput(NetworkInput, { ...query, ...asRecord(subnet), name, 'cni-type': cniType });
}

export const isNetworkName = (name: string): boolean => /^\w[\w.-]{0,199}$/.test(name);

export const addressOf = (withPrefix: string): string => withPrefix.split('/')[0] ?? '';

/** Whether an address is one that a host in the subnet can have. */
export function isHostIn(address: string, subnet: string): boolean {
  return (
    ipaddr.IPv4.isValidFourPartDecimal(address) &&
    ipaddr.IPv4.parse(address).match(ipaddr.IPv4.parseCIDR(subnet)) &&
    ![ipaddr.IPv4.networkAddressFromCIDR(subnet), ipaddr.IPv4.broadcastAddressFromCIDR(subnet)].some(
      (edge) => edge.toString() === address,
    )
  );
}

export function toNetwork(name: string, input: NetworkInput): Network {
  if (!isNetworkName(name))
    throw refusal(`name "${name}" must be letters, digits, dots, dashes and underscores`);
  const [given = '', prefix = ''] = input.subnet.trim().split('/');
  if (!ipaddr.IPv4.isValidFourPartDecimal(given) || !/^([1-9]|[12]\d|30)$/.test(prefix))
    throw refusal(
      `subnet must be an IPv4 range such as 172.16.33.0/24, of at least four addresses, not ${input.subnet}`,
    );
  const start = ipaddr.IPv4.networkAddressFromCIDR(`${given}/${prefix}`);
  const subnet = `${start.toString()}/${prefix}`;
  const first = start.octets.map((octet, index) => (index === 3 ? octet + 1 : octet)).join('.');
  const gateway = addressOf(input.gateway?.trim() || first);
  if (!isHostIn(gateway, subnet)) throw refusal(`gateway ${gateway} is not a host address in ${subnet}`);
  return {
    name,
    subnet,
    gateway: `${gateway}/${prefix}`,
    'cni-type': input['cni-type'] || 'ovn4nfv',
    owner: input.owner,
  };
}
