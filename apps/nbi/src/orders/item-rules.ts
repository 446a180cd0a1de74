import { findCycle, InvalidInput, type Violation } from '@trunkline/runtime';
import { isObjectType, objectIn } from './characteristics';
import { creates, type OrderItem } from './order';

export const MAX_ITEMS = 500;

/** How a dialect names the places of faults. */
export interface ItemPaths {
  of(item: OrderItem): string;
  relationships: string;
}

/** The first stage of validation, which needs no peer. `found` is what the dialect's own rules have found. */
export function checkItems(items: OrderItem[], paths: ItemPaths, found: Violation[] = []): void {
  const violations = [...found];
  items.forEach((item, index) => {
    const refuse = (field: string, message: string): void =>
      void violations.push({ path: `${paths.of(item)}.${field}`, message });
    const earlier = items.slice(0, index);
    const { id, name, characteristics } = item.service;
    if (earlier.some((other) => other.id === item.id)) refuse('id', `${item.id} is used by another item`);
    if (item.action !== 'add' && !id)
      refuse('service.id', 'one of orderItem action is not add : serviceOrderItem.service.id is mandatory');
    if (name && creates(item) && earlier.some((other) => creates(other) && other.service.name === name)) {
      refuse('service.name', `${name} is used by another item`);
    }
    characteristics.forEach((each, position) => {
      if (isObjectType(each) && !objectIn(each))
        refuse(
          `service.serviceCharacteristic[${position}].value`,
          'must hold a JSON object, as its valueType says',
        );
    });
  });
  const cycle = findCycle(new Map(items.map(({ id, reliesOn }) => [id, reliesOn])));
  if (cycle)
    violations.push({
      path: paths.relationships,
      message: `forms a dependency cycle: ${cycle.join(' -> ')}`,
    });
  if (violations.length > 0) throw new InvalidInput(violations);
}
