import { describe, expect, it } from '@jest/globals';
import { writeTgz, writeZip } from '@trunkline/archive';
import { readPackage } from './read-package';
import { serviceUuidOfAsd } from './wrapped-service';

const entries = (files) => Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]);
const read = async (files) => readPackage(await writeZip(entries(files)));
const CHART = {
  'Chart.yaml': 'name: web\nversion: 1.10',
  'values.yaml': 'replicas: 1',
  'templates/a.yaml': '',
};
const packed = (files = CHART) => writeTgz(entries(files), 'web');

const asd = async (artifacts, properties = '') =>
  read({
    'asd.yaml': `tosca_definitions_version: tosca_simple_yaml_1_2
topology_template:
  node_templates:
    app:
      type: tosca.nodes.asd
      properties: {descriptor_id: d1, application_name: App, ${properties}}
      artifacts: {${artifacts}}`,
    'web.tgz': await packed(),
  });

describe('a bare Helm chart', () => {
  it('is the same service packed, zipped or as a folder', async () => {
    const [tgz, zip] = [await readPackage(await packed()), await read(CHART)];
    expect(tgz.model).toEqual(zip.model);
    const { chart } = tgz.model.resources[0].modules[0];
    expect(chart).toMatchObject({ name: 'web', version: '1.10', valueKeys: ['replicas'] });
    expect([[...tgz.charts.get(chart.file).keys()].sort(), tgz.model.warnings]).toEqual([
      Object.keys(CHART).sort(),
      [],
    ]);
  });

  it('is a new version of the same service after an edit', async () => {
    const [one, two] = [await read(CHART), await read({ ...CHART, 'values.yaml': 'replicas: 2' })];
    expect(two.model.invariantUuid).toBe(one.model.invariantUuid);
    expect(two.model.uuid).not.toBe(one.model.uuid);
  });

  it('reaches Helm as UTF-8', async () => {
    const { charts } = await read({ ...CHART, 'values.yaml': Buffer.from('\ufeffa: é', 'utf16le') });
    expect(charts.get('Chart.yaml').get('values.yaml').toString()).toBe('a: é');
  });

  it.each([
    [{ 'Chart.yaml': 'version: 1.0.0' }, 'needs a name'],
    [{ 'Chart.yaml': 'name: web' }, 'has no version'],
    [{ 'values.yaml': 'a: [' }, 'values.yaml is not valid YAML'],
  ])('is refused with %j', (change, cause) => expect(read({ ...CHART, ...change })).rejects.toThrow(cause));
});

describe('a hand-written service', () => {
  const service = (artifacts) => `tosca_definitions_version: tosca_simple_yaml_1_3
metadata: {name: s}
topology_template: {node_templates: {vnf: {type: trunkline.nodes.Vnf, artifacts: {${artifacts}}}}}`;

  it('takes a chart, packed or as a folder, for a module', async () => {
    const { model } = await read({
      'service.yaml': service('one: web.tgz, two: charts/db'),
      'web.tgz': await packed(),
      'charts/db/Chart.yaml': 'name: db\nversion: 1.0.0',
    });
    expect(model.resources[0].modules.map(({ chart }) => chart.name)).toEqual(['web', 'db']);
  });

  it('names a chart that escapes its folder', async () => {
    const files = { 'service.yaml': service('one: web.tgz'), 'web.tgz': await packed({ '../../x': '' }) };
    await expect(read(files)).rejects.toThrow(/web.tgz: .* points outside/);
  });
});

describe('an ASD', () => {
  it('keeps items of equal order, puts those without one first, and needs no parameters', async () => {
    const item = (id, order) =>
      `i${id}: {file: web.tgz, properties: {itemId: ${id}, deployment_order: ${order}}}`;
    const { model } = await asd([item(1, 2), item(2, 1), item(3, 1), item(4, null), item(5, null)].join());
    expect(model.resources[0].asd.items.map(({ id }) => id).join('')).toBe('45231');
    expect([model.uuid, model.resources[0].uuid]).toEqual([serviceUuidOfAsd('d1'), 'd1']);
  });

  it('offers lifecycle parameters as inputs, and reads camel case too', async () => {
    const { model } = await asd(
      'a: {file: web.tgz, properties: {lifecycleParameters: [x, y]}}, b: {file: web.tgz, properties: {lifecycle_parameters: [y]}}',
      'extCpds: [{id: 1, inputParamMappings: {loadbalancerIP: "web:ip"}}]',
    );
    expect(Object.keys(model.inputs)).toEqual(['x', 'a:y', 'b:y', 'k8s-rb-profile-namespace']);
    expect(model.resources[0].asd.externalPoints[0].mappings.loadbalancerIP).toEqual(['web:ip']);
  });

  it('warns of an item that cannot be installed, and refuses two with one id', async () => {
    const { model } = await asd(
      'a: {file: gone.tgz}, b: {file: web.tgz, properties: {artifact_type: terraform}}',
    );
    expect(model.warnings).toEqual([
      expect.stringContaining('gone.tgz'),
      expect.stringContaining('terraform'),
    ]);
    await expect(asd('a: {file: web.tgz}, b: {file: web.tgz, properties: {itemId: a}}')).rejects.toThrow(
      'itemId a',
    );
  });
});
