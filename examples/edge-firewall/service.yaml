tosca_definitions_version: tosca_simple_yaml_1_3
description: A firewall on a network of its own, with a separate packet inspector
metadata:
  name: edge-firewall
  # Fixed so that order.json can name it. Leave it out of your own services, and each edit is a new version.
  UUID: 0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c01

topology_template:
  inputs:
    lan_cidr: { type: string, default: 192.168.50.0/24, required: false }
    flavor: { type: string, default: m1.small, required: false }

  node_templates:
    lan:
      type: trunkline.nodes.Network
      properties:
        cidr: { get_input: lan_cidr }

    firewall:
      type: trunkline.nodes.Vnf
      properties:
        flavor: { get_input: flavor }
        lan_net_id: { get_attribute: [lan, network_id] }
      artifacts:
        gateway: gateway.yaml
        inspector: inspector.yaml
