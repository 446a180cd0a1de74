import { expect, it } from '@jest/globals';
import { unmetOnNodes } from './capabilities';
import { quantityOf } from './capacity';

const node = (kernelVersion, labels, ready = 'True') => ({
  metadata: { labels },
  status: { nodeInfo: { kernelVersion }, conditions: [{ type: 'Ready', status: ready }] },
});
const wanted = {
  minKernelVersion: '5.9',
  requiredKernelModules: ['sctp'],
  conflictingKernelModules: ['nf_nat'],
  clusterLabels: ['zone=edge'],
  requiredPlugins: [{ name: 'multus', version: '4.1' }],
};
const good = { zone: 'edge', 'feature.node.kubernetes.io/kernel-loadedmodule.sctp': 'true' };

it('one ready node must have all that an ASD asks for', () => {
  expect(
    unmetOnNodes(wanted, [node('4.19', {}), node('5.15.0-91-generic', good)], ['plugin/multus=4.10']),
  ).toEqual([]);
  expect(unmetOnNodes(wanted, [node('6.1', good, 'False')], [])).toEqual(['a node that is ready']);
  expect(
    unmetOnNodes(wanted, [node('5.8.18', { zone: 'core' })], ['plugin/multus=4.0', 'kernel-module/nf_nat']),
  ).toEqual([
    'kernel 5.9 or later',
    'the kernel module sctp',
    'a node without the kernel module nf_nat',
    'the label zone=edge',
    'the plugin multus 4.1',
  ]);
});

it("Kubernetes's quantities are numbers", () => {
  expect(['250m', '2', '1Ki', '1.5G', '12e3', '1E', undefined].map(quantityOf)).toEqual([
    0.25, 2, 1024, 1.5e9, 12_000, 1e18, 0,
  ]);
});
