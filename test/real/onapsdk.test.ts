import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { TestPlatform } from '@trunkline/testing';
import { runOnapsdk } from './onapsdk';

let api;
beforeAll(async () => {
  api = await TestPlatform.start();
});
afterAll(() => api.stop());

describe('onapsdk', () => {
  it('lists specifications, places an order, waits for it and reads the inventory', async () => {
    expect(await runOnapsdk(api, 'orders.py')).toEqual({
      isUp: true,
      byId: 'DISTRIBUTED',
      hasSchema: true,
      completed: true,
      orders: [['42', 'completed', 'SDK customer']],
      service: ['from-sdk', 'edge-firewall', 'sdk'],
      resources: 1,
      sameResource: true,
    });
  });
});
