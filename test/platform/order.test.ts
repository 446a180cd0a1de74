import { it } from '@jest/globals';
import { TestPlatform } from '@trunkline/testing';
import { expectOrderLifeCycle } from '../order-life-cycle';

it('the apps in one process take an order through its whole life', async () => {
  const platform = await TestPlatform.start();
  await expectOrderLifeCycle(() => platform).finally(() => platform.stop());
});
