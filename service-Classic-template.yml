tosca_definitions_version: tosca_simple_yaml_1_3
metadata: { name: classic }
topology_template:
  inputs: { size: { type: string, default: small } }
  node_templates: { vnf: { type: trunkline.nodes.Vnf, artifacts: { base: base.yaml } } }
