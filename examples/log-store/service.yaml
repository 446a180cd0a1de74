tosca_definitions_version: tosca_simple_yaml_1_3
description: A syslog server whose data lives on a volume group
metadata:
  name: log-store
  UUID: 0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c02

topology_template:
  inputs:
    size_gb: { type: integer, default: 20, required: false }
    network: { type: string, default: private, required: false, description: An existing network }

  node_templates:
    store:
      type: trunkline.nodes.Vnf
      properties:
        size_gb: { get_input: size_gb }
        network: { get_input: network }
      artifacts:
        server: server.yaml
