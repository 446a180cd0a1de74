import type { HeatBundle } from '@trunkline/tosca';

const parameter = (name: string): object => ({ get_param: name });

/** The template for a Neutron network that brings none of its own. It has a subnet if it is given a `cidr`. */
export function networkTemplate(cidr: string | undefined): HeatBundle {
  const parameters = {
    network_name: { type: 'string' },
    shared: { type: 'boolean', default: false },
    ...(cidr && { cidr: { type: 'string' }, enable_dhcp: { type: 'boolean', default: true } }),
  };
  const subnet = {
    type: 'OS::Neutron::Subnet',
    properties: {
      name: parameter('network_name'),
      network: { get_resource: 'network' },
      cidr: parameter('cidr'),
      ip_version: cidr?.includes(':') ? 6 : 4,
      enable_dhcp: parameter('enable_dhcp'),
    },
  };
  const template = {
    heat_template_version: '2016-10-14',
    parameters,
    resources: {
      network: {
        type: 'OS::Neutron::Net',
        properties: { name: parameter('network_name'), shared: parameter('shared') },
      },
      ...(cidr && { subnet }),
    },
    outputs: {
      network_id: { value: { get_resource: 'network' } },
      ...(cidr && { subnet_id: { value: { get_resource: 'subnet' } }, cidr: { value: parameter('cidr') } }),
    },
  };
  return {
    fileName: 'the built-in network template',
    template: JSON.stringify(template),
    parameters: Object.fromEntries(Object.entries(parameters).map(([name, { type }]) => [name, type])),
    environment: {},
    files: {},
  };
}
