import { asRecord, type Fields, withExtensions } from '@trunkline/runtime';

export const without = (fields: Fields, names: readonly string[]): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));

/** What is left of checked input beside the attributes that the inner model has, or that are the server's to set. */
export function extrasOf(input: object, taken: readonly string[]): Fields | undefined {
  const extras = without(withExtensions(input), taken);
  return Object.keys(extras).length > 0 ? extras : undefined;
}

const LINKS = ['href', '@schemaLocation', '@valueSchemaLocation', 'serviceOrderHref', 'url'];

/** The contracts' own nested entities, each with what it must have and a client may have left out. */
const ENTITIES: Record<string, (entity: Fields) => Fields> = {
  relatedParty: () => ({ '@type': 'RelatedParty', '@referredType': 'Party' }),
  place: () => ({ role: 'site' }),
  relatedEntity: () => ({ role: 'related' }),
  // The official contract demands an id that it does not define.
  orderItem: ({ itemId }) => ({ id: itemId }),
  ...Object.fromEntries(
    `appointment attachment characteristicRelationship constraint externalReference feature featureCharacteristic
     featureRelationship note orderRelationship resourceSpecification service serviceCharacteristic serviceOrder
     serviceOrderItem serviceOrderItemRelationship serviceRelationship serviceRelationshipCharacteristic
     serviceSpecification supportingResource supportingService`
      .split(/\s+/)
      .map((name) => [name, () => ({})]),
  ),
};

/** A link as an absolute URI, with what RFC 3986 forbids and `URL` lets through escaped. */
function absolute(link: string, base: string): string {
  const url = URL.parse(link, base) ?? new URL(encodeURIComponent(link), base);
  const root = url.host ? `${url.protocol}//${url.host}` : url.protocol;
  const [rest = '', ...fragment] = (url.pathname + url.search + url.hash).split('#');
  const escaped = (text: string): string =>
    text.replace(/[^\w!$&'()*+,./:;=?@~%-]|%(?![\da-f]{2})/gi, encodeURIComponent);
  return root + escaped(rest) + (fragment.length > 0 ? `#${escaped(fragment.join('#'))}` : '');
}

/** Makes an answer satisfy the contracts. It leaves extension attributes and characteristics' values as they are. */
export function conform(entity: Fields, base: string): Fields {
  const conforming: Fields = {};
  for (const [name, value] of Object.entries(entity)) {
    if (value === undefined) continue;
    const defaults = Object.hasOwn(ENTITIES, name) && typeof value === 'object' ? ENTITIES[name] : undefined;
    const complete = (child: unknown): unknown => {
      if (!defaults || typeof child !== 'object' || child === null || Array.isArray(child)) return child;
      return { ...defaults(asRecord(child)), ...conform(asRecord(child), base) };
    };
    if (typeof value === 'string' && LINKS.includes(name)) conforming[name] = absolute(value, base);
    else conforming[name] = defaults && Array.isArray(value) ? value.map(complete) : complete(value);
  }
  return conforming;
}
