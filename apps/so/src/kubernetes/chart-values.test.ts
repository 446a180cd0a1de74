import { expect, it } from '@jest/globals';
import { requestForAsd, valuesForChart } from './chart-values';

const chart = {
  valueKeys: ['replicas', 'tag', 'vnf_name'],
  valueTypes: { replicas: 'integer', tag: 'string' },
};

it("a chart gets the values that it has, with the model's apart from the request's", () => {
  const sources = (serviceValues) => ({
    model: { inputs: { size: { default: 1 } } },
    resourceModel: { properties: { replicas: { get_input: 'size' }, tag: 'stable', nf_role: 'web' } },
    ...{
      serviceValues,
      ownValues: {},
      attributes: new Map(),
      outputs: {},
      provided: { vnf_id: 'v', vnf_name: 'n' },
    },
  });
  const defaults = { replicas: 1, tag: 'stable', vnf_name: 'n' };
  expect(valuesForChart(chart, sources({}))).toEqual({ defaults, given: {} });
  expect(valuesForChart(chart, sources({ size: '1', tag: '12', cloudRegion: 'lab', 'a.b': 'true' }))).toEqual(
    { defaults, given: { replicas: 1, tag: '12', 'a.b': true } },
  );
});

it("an ASD's items each get their own values", () => {
  const items = [
    { id: '1', name: 'db', chart, lifecycleParameters: ['.Values.port'] },
    { id: '2', name: 'web', chart, lifecycleParameters: [] },
  ];
  const { deploymentItems } = requestForAsd(
    { items },
    { port: '80', replicas: '2', 'web:replicas': '3', deploymentItems: '[{"deploymentItemsId": "1"}]' },
  );
  expect(deploymentItems.map((each) => each.lifecycleParameterKeyValues)).toEqual([
    { port: 80, replicas: 2 },
    { replicas: 3 },
    undefined,
  ]);
});
