import { isDeepStrictEqual } from 'node:util';
import type { Specification } from '../catalog/specifications';
import type { ServiceFacts } from '../inventory/service-facts';
import { asTexts, characteristicsOf, valuesOf } from '../orders/characteristics';
import type { Characteristic, Order, OrderItem, Phase } from '../orders/order';

export const isEndToEnd = ({ details }: Specification): boolean => /^(e2e|cst)/i.test(details.category);

/** The requests that an item needs. `existing` is the service that it works on, and `moves` whether to another cloud. */
export function phasesOf(
  { dialect }: Order,
  item: OrderItem,
  specification: Specification,
  { existing, moves }: { existing?: ServiceFacts; moves: boolean },
): Phase[] {
  const { action, service } = item;
  const wanted = service.state?.toLowerCase();
  const switching: Phase[] = wanted === 'active' ? ['activate'] : wanted === 'inactive' ? ['deactivate'] : [];
  if (action === 'noChange') return [];
  if (action === 'delete') return ['delete'];
  if (dialect !== 'standard') {
    if (action === 'add') return ['create'];
    return isEndToEnd(specification) && switching.length > 0 ? switching : ['delete', 'create'];
  }

  const building: Phase[] =
    (wanted ?? existing?.state) === 'inactive' ? ['create', 'deactivate'] : ['create'];
  if (!existing) return building;
  const valuesIn = (characteristics: Characteristic[] = []) =>
    asTexts(valuesOf(characteristics, specification.model));
  const differs =
    moves ||
    existing.modelId !== specification.details.uuid ||
    existing.name !== service.name ||
    existing.type !== service.type ||
    !isDeepStrictEqual(valuesIn(characteristicsOf(item)), valuesIn(item.plan?.origin?.characteristics));
  if (differs) return ['delete', ...building];
  return wanted === existing.state ? [] : switching;
}
