heat_template_version: '2016-10-14'
description: A packet inspector beside the firewall

parameters:
  vf_module_name: { type: string }
  lan_net_id: { type: string }
  security_group_id: { type: string, description: An output of the base module }
  flavor: { type: string }
  image: { type: string, default: debian-13 }

resources:
  inspector:
    type: OS::Nova::Server
    properties:
      name: { get_param: vf_module_name }
      image: { get_param: image }
      flavor: { get_param: flavor }
      networks: [{ network: { get_param: lan_net_id } }]
      security_groups: [{ get_param: security_group_id }]
