import { ASLCM } from '@trunkline/contracts';

const linkTo =
  (collection: string) =>
  (origin: string, id: string, action?: string): { href: string } => ({
    href: `${origin}${ASLCM}/${collection}/${encodeURIComponent(id)}${action ? `/${action}` : ''}`,
  });

export const instanceLink = linkTo('as_instances');
export const operationLink = linkTo('as_lcm_op_occs');
export const subscriptionLink = linkTo('subscriptions');
