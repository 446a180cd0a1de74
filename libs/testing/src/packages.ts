/** A Heat template with one server, and these string parameters. */
export function serverTemplate(...parameters: string[]): string {
  return [
    'heat_template_version: 2016-10-14',
    `parameters: {${parameters.map((name) => `${name}: {type: string}`).join(', ')}}`,
    'resources:',
    '  server: {type: OS::Nova::Server}',
    '',
  ].join('\n');
}

/** The files of a hand-written package. `nodes` is the YAML under `node_templates`, in flow style. */
export function plainPackage(
  name: string,
  nodes = 'vnf: {type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}}',
  metadata = '',
): Record<string, string> {
  return {
    'service.yaml': [
      'tosca_definitions_version: tosca_simple_yaml_1_3',
      `metadata: {name: ${name}, ${metadata}}`,
      'topology_template:',
      '  inputs: {size: {type: string, default: small}}',
      `  node_templates: {${nodes}}`,
      '',
    ].join('\n'),
    'base.yaml': serverTemplate(),
  };
}
