import type { Asset, LifecycleState } from '../catalog/asset.entity';
import { SdcError } from '../errors';

/** The states in which each operation is possible. */
const TRANSITIONS = {
  checkout: ['NOT_CERTIFIED_CHECKIN', 'CERTIFIED'],
  checkin: ['NOT_CERTIFIED_CHECKOUT'],
  undoCheckout: ['NOT_CERTIFIED_CHECKOUT'],
  certify: ['NOT_CERTIFIED_CHECKOUT', 'NOT_CERTIFIED_CHECKIN'],
} satisfies Record<string, LifecycleState[]>;

export type Operation = keyof typeof TRANSITIONS;
export const OPERATIONS = Object.keys(TRANSITIONS) as Operation[];

type Held = Pick<Asset, 'name' | 'version' | 'state' | 'updatedBy'>;

export function operationNamed(name: string): Operation {
  const operation = OPERATIONS.find((each) => each.toLowerCase() === name.toLowerCase().replaceAll('_', ''));
  if (operation) return operation;
  throw new SdcError('invalid', 'SVC4000', 'Error: %1 is not a lifecycle operation. Use one of %2.', [
    name,
    OPERATIONS.join(', '),
  ]);
}

export function checkHolder(
  { name, version, state, updatedBy }: Held,
  user: string,
  messageId = 'SVC4080',
): void {
  if (state === 'NOT_CERTIFIED_CHECKOUT' && updatedBy !== user)
    throw new SdcError('forbidden', messageId, 'Error: %1 %2 is checked out by %3.', [
      name,
      version,
      updatedBy,
    ]);
}

export function checkTransition(asset: Held, operation: Operation, user: string): void {
  checkHolder(asset, user, operation === 'checkout' ? 'SVC4085' : undefined);
  const allowed: LifecycleState[] = TRANSITIONS[operation];
  if (!allowed.includes(asset.state)) throw wrongState(asset, operation);
}

export const wrongState = ({ name, version, state }: Held, action: string): SdcError =>
  new SdcError('conflict', 'SVC4675', 'Error: %1 %2 is %3, which does not allow %4.', [
    name,
    version,
    state,
    action,
  ]);
