import { asList, asRecord, asText, DomainError, type Fields, isRecord, own } from '@trunkline/runtime';

// Reading an OpenAPI or Swagger document without expanding it: its schemas refer to each other in circles.

const MAX_HOPS = 20;

export const isSwagger = (document: Fields): boolean => document.swagger !== undefined;

export function pointedTo(document: Fields, reference: string): unknown {
  return reference
    .split('/')
    .slice(1)
    .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce<unknown>(
      (value, step) => (Array.isArray(value) ? value[Number(step)] : own(asRecord(value), step)),
      document,
    );
}

/** A parameter, response or path item, whether it is written in place or referred to. */
export function resolved(document: Fields, value: unknown): Fields {
  let fields = asRecord(value);
  for (let hops = 0; typeof fields.$ref === 'string'; hops++) {
    if (hops === MAX_HOPS) throw new DomainError('invalid', `${fields.$ref} refers to itself`);
    fields = asRecord(pointedTo(document, fields.$ref));
  }
  return fields;
}

export function outsideReferenceIn(value: unknown): string | undefined {
  const { $ref } = asRecord(value);
  if (typeof $ref === 'string' && !$ref.startsWith('#')) return $ref;
  for (const child of Array.isArray(value) || isRecord(value) ? Object.values(value) : []) {
    const found = outsideReferenceIn(child);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A server URL whose version is not the document's. It may have fewer parts: `v4` fits 4.1.0, and `v4.0` does not. */
export function versionConflictIn(document: Fields): string | undefined {
  const stated = /\d+(\.\d+)*/
    .exec(asText(asRecord(document.info).version) ?? '')?.[0]
    .split('.')
    .map(Number);
  const urls = asList(document.servers)
    .map(asRecord)
    .map(({ url, variables }) =>
      String(url).replace(
        /{([^}]*)}/g,
        (_, name: string) => asText(asRecord(own(asRecord(variables), name)).default) ?? '',
      ),
    );
  return [...urls, asText(document.basePath) ?? ''].find((url) => {
    const path = url.replace(/^[a-z]*:?\/\/[^/]*/i, '');
    const inUrl = /\/(?:v(\d+(?:\.\d+)*)|(\d+(?:\.\d+)+))(?=\/|$)/i.exec(path);
    const parts = (inUrl?.[1] ?? inUrl?.[2])?.split('.') ?? [];
    return stated !== undefined && parts.some((part, index) => Number(part) !== (stated[index] ?? 0));
  });
}
