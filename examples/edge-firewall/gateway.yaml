heat_template_version: '2016-10-14'
description: The firewall itself, and the security group that its other modules join

parameters:
  vnf_name: { type: string }
  lan_net_id: { type: string }
  flavor: { type: string }
  image: { type: string }

resources:
  rules:
    type: OS::Neutron::SecurityGroup
    properties:
      rules:
        - { protocol: icmp }
        - { protocol: tcp, port_range_min: 22, port_range_max: 22 }
  port:
    type: OS::Neutron::Port
    properties:
      network: { get_param: lan_net_id }
      security_groups: [{ get_resource: rules }]
  gateway:
    type: OS::Nova::Server
    properties:
      name: { list_join: ['-', [{ get_param: vnf_name }, gateway]] }
      image: { get_param: image }
      flavor: { get_param: flavor }
      networks: [{ port: { get_resource: port } }]

outputs:
  security_group_id:
    value: { get_resource: rules }
