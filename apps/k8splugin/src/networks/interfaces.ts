import { asList, asRecord, asText, DomainError, parseJson } from '@trunkline/runtime';
import { addressOf, isHostIn, type Network } from './network';

export interface WantedInterface {
  name: string;
  network: Network;
  ipAddress?: string;
  macAddress?: string;
}

const MAX_INTERFACES = 10;

const refusal = (text: string): DomainError => new DomainError('invalid', text);

/** Reads a pod's `ovnNetwork` annotation: a JSON list, whose brackets may be left out. */
export function readInterfaces(annotation: string, networks: Network[]): WantedInterface[] {
  const entries = asList(parseJson(annotation.trim().startsWith('[') ? annotation : `[${annotation}]`)).map(
    asRecord,
  );
  if (entries.length > MAX_INTERFACES)
    throw refusal(`A pod can have ${MAX_INTERFACES} interfaces, not ${entries.length}`);
  const digits = new Set<string>();
  return entries.map((entry) => {
    const [networkName = '', name = '', ip, mac] = [
      entry.name,
      entry.interface,
      entry.ip_address ?? entry.ipAddress,
      entry.mac_address ?? entry.macAddress,
    ].map(asText);
    if (!/^[a-zA-Z\d]{0,14}\d$/.test(name))
      throw refusal(`interface "${name}" must be up to 15 letters and digits, ending in a digit`);
    // The CNI plugin tells the interfaces apart by that digit.
    if (digits.has(name.slice(-1))) throw refusal(`Two interfaces end in ${name.slice(-1)}`);
    digits.add(name.slice(-1));
    const network = networks.find((each) => each.name === networkName);
    if (!network) throw refusal(`${name}: the cluster has no network "${networkName}"`);
    const ipAddress = ip ? addressOf(ip) : undefined;
    if (ipAddress && (!isHostIn(ipAddress, network.subnet) || ipAddress === addressOf(network.gateway)))
      throw refusal(`${name}: ${ipAddress} is not an address for a pod in ${network.subnet}`);
    if (mac && !/^([\da-f]{2}:){5}[\da-f]{2}$/i.test(mac))
      throw refusal(`${name}: ${mac} is not a MAC address`);
    return { name, network, ipAddress, macAddress: mac?.toLowerCase() || undefined };
  });
}
