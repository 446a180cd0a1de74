import { describe, expect, it } from '@jest/globals';
import { zipOf } from '@trunkline/archive';
import { plainPackage, serverTemplate, zipFiles } from '@trunkline/testing';
import { evaluateAll } from './functions';
import { readPackage } from './read-package';
import { parseYaml } from './yaml';

const read = async (files) => (await readPackage(await zipFiles(files))).model;
const vnf = (rest) => plainPackage('demo', `vnf: {type: trunkline.nodes.Vnf, ${rest}}`);

describe('a hand-written package', () => {
  it('gives a network and a VNF whose first module is the base', async () => {
    const { model } = await readPackage(await zipOf('examples/edge-firewall'));
    expect(model).toMatchObject({ name: 'edge-firewall', instantiationType: 'Macro', warnings: [] });
    expect(model.resources).toMatchObject([
      { kind: 'network', instanceName: 'lan' },
      {
        kind: 'vnf',
        requires: ['lan'],
        modules: [
          { label: 'gateway', isBase: true, heat: { environment: { parameters: { image: 'debian-13' } } } },
          { label: 'inspector', isBase: false, initialCount: 1 },
        ],
      },
    ]);
  });

  it('finds volume templates and included files', async () => {
    const [module] = (await readPackage(await zipOf('examples/log-store'))).model.resources[0].modules;
    expect(module).toMatchObject({ hasVolumeGroup: true, volumeHeat: { parameters: { size_gb: 'number' } } });
    expect(module.heat.files).toEqual({ 'cloud-init.txt': expect.stringContaining('rsyslog') });
  });

  it('becomes a new version of the same service when it is edited', async () => {
    const [before, after] = [
      await read(plainPackage('demo')),
      await read({ ...plainPackage('demo'), 'base.yaml': serverTemplate('x') }),
    ];
    expect(after.invariantUuid).toBe(before.invariantUuid);
    expect(after.uuid).not.toBe(before.uuid);
  });

  it('keeps the ids that inventories already hold', async () => {
    const { model } = await readPackage(await zipOf('examples/edge-firewall'));
    expect([model.invariantUuid, model.resources[0].customizationUuid]).toEqual([
      'f2aa3519-b29d-59c3-bcea-4a61d333abfa',
      '69239b24-fa98-5f9e-bd67-6ff5fa75424b',
    ]);
  });

  it.each([
    ['UTF-16 and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
  ])('reads the same when saved with %s', async (_name, save) => {
    const files = plainPackage('café', undefined, 'UUID: fixed');
    const saved = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));
    expect(await read(saved)).toEqual(await read(files));
  });

  it('says when it had to assume a code page', async () => {
    const files = plainPackage('café');
    const model = await read({ ...files, 'service.yaml': Buffer.from(files['service.yaml'], 'latin1') });
    expect(model).toMatchObject({
      name: 'café',
      warnings: [expect.stringContaining('service.yaml was read as Windows-1252')],
    });
  });

  it.each([
    ['no TOSCA file', { 'Definitions/a.yml': 'a: 1', 'csar.meta': '' }, 'no TOSCA-Metadata/TOSCA.meta'],
    [
      'a missing entry',
      { 'TOSCA-Metadata/TOSCA.meta': 'Entry-Definitions: gone.yml', x: '' },
      'names gone.yml',
    ],
    [
      'broken YAML',
      { 'service.yaml': 'tosca_definitions_version: x\na: [\n' },
      /service.yaml is not valid YAML.*line 3/,
    ],
    [
      'a missing template',
      vnf('artifacts: {base: gone.yaml}'),
      '"gone.yaml" of vnf.base is not in the package',
    ],
    [
      'a template that is none',
      { ...plainPackage('demo'), 'base.yaml': 'a: 1' },
      'base.yaml is not a Heat template',
    ],
    [
      'a missing include',
      { ...plainPackage('demo'), 'base.yaml': `${serverTemplate()}  x: {get_file: gone.sh}` },
      'refers to gone.sh',
    ],
    [
      'a count that is none',
      vnf('artifacts: {a: base.yaml, b: {file: base.yaml, properties: {initial_count: many}}}'),
      'initial_count of vnf..b..module-1',
    ],
    ['a misspelt key', vnf('propertes: {}'), 'has the key "propertes"'],
    ['an undeclared input', vnf('properties: {a: {get_input: colour}}'), 'undeclared input colour'],
    [
      'an unknown type',
      plainPackage('demo', 'x: {type: tosca.nodes.Compute}'),
      'has the type "tosca.nodes.Compute"',
    ],
    [
      'a node given twice',
      plainPackage('demo', 'x: {type: trunkline.nodes.Vnf}, x: {type: trunkline.nodes.Vnf}'),
      'duplicated mapping key',
    ],
    ['a cycle', vnf('requirements: [{dependency: vnf}]'), 'dependency cycle: vnf -> vnf'],
  ])('is refused for %s', async (_name, files, message) => {
    await expect(read(files)).rejects.toThrow(message);
  });
});

describe('parseYaml', () => {
  it('keeps as text what a number would change', () => {
    expect(parseYaml('[1.10, 0100, 12, 1.5, 2015-04-30, 00:11:22, no]', 'f')).toEqual([
      '1.10',
      '0100',
      12,
      1.5,
      '2015-04-30',
      '00:11:22',
      'no',
    ]);
  });

  it('refuses aliases that multiply', () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`).join(', ')}]`,
    );
    expect(() => parseYaml(['l0: &l0 x', ...levels].join('\n'), 'f')).toThrow('expands to over');
  });
});

describe('evaluateAll', () => {
  it('resolves functions, and leaves out what has no value', () => {
    const scope = {
      input: (name) => ({ zones: ['a', 'b'], site: 'x' })[name],
      attribute: (node, name) => `${node}.${name}`,
    };
    const properties = {
      zone: { get_input: ['zones', 1] },
      host: { concat: [{ get_input: 'site' }, '-', 1] },
      nested: { id: { get_attribute: ['lan', 'network_id'] } },
      unset: { get_input: 'other' },
    };
    expect(evaluateAll(properties, scope)).toStrictEqual({
      zone: 'b',
      host: 'x-1',
      nested: { id: 'lan.network_id' },
    });
  });
});
