import { asList, asRecord, asText, DomainError, type Fields } from '@trunkline/runtime';
import { isSwagger, resolved } from './document';

export interface Parameter {
  name: string;
  place: string;
  required: boolean;
  schema: unknown;
  /** What joins a list's values. Without it the parameter is repeated. */
  separator?: string;
}

/** By media type. */
export type Content = Record<string, unknown>;

export interface Operation {
  id: string;
  method: string;
  path: string;
  /** The target calls us with it. */
  isListener: boolean;
  parameters: Parameter[];
  body?: { required: boolean; content: Content };
  /** By status, `2XX` or `default`. */
  responses: Record<string, Content>;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];
const SEPARATORS: Record<string, string> = {
  ssv: ' ',
  tsv: '\t',
  pipes: '|',
  spaceDelimited: ' ',
  pipeDelimited: '|',
};

/** Order managers that host TMF622 or TMF641 read these, though the contracts do not list them. */
const ORDERING_HEADERS = ['X-VERSION', 'X-Fulfillment-Mode'].map((name): Parameter => ({
  name,
  place: 'header',
  required: false,
  schema: {},
}));

export function operationsOf(document: Fields): Operation[] {
  const paths = Object.entries(asRecord(document.paths)).filter(([path]) => path.startsWith('/'));
  const webhooks = Object.entries(asRecord(document.webhooks)).map(
    ([name, item]) => [`/${name}`, item, true] as const,
  );
  const isOrdering = paths.some(([path]) => /^\/(service|product)Order$/.test(path));
  const operations = [...paths, ...webhooks].flatMap(([path, raw, isWebhook = false]) => {
    const item = resolved(document, raw);
    return METHODS.filter((method) => item[method] !== undefined).map((method): Operation => {
      const operation = asRecord(item[method]);
      const id = asText(operation.operationId);
      if (!id) throw new DomainError('invalid', `${method.toUpperCase()} ${path} has no operationId`);
      const declared = [...asList(item.parameters), ...asList(operation.parameters)].map((each) =>
        resolved(document, each),
      );
      const parameters = [
        ...(isOrdering ? ORDERING_HEADERS : []),
        ...declared.map((each) => parameterOf(document, each)),
      ];
      return {
        id,
        path,
        method: method.toUpperCase(),
        isListener: isWebhook || /^\/(client\/)?listener\b/i.test(path),
        parameters: [
          ...new Map(parameters.map((each) => [`${each.place} ${each.name}`, each])).values(),
        ].filter(({ place }) => place !== 'body' && place !== 'formData'),
        ...(isSwagger(document)
          ? swaggerBodies(document, operation, declared)
          : openApiBodies(document, operation)),
      };
    });
  });
  const twin = [...Map.groupBy(operations, ({ id }) => id).values()].find((group) => group.length > 1);
  if (twin) {
    const places = twin.map(({ method, path }) => `${method} ${path}`).join(' and ');
    throw new DomainError('invalid', `${places} have the same operationId, ${twin[0]?.id ?? ''}`);
  }
  return operations;
}

function parameterOf(document: Fields, { name, in: place, required, ...rest }: Fields): Parameter {
  const { collectionFormat, style = 'form', explode = style === 'form' } = rest;
  const isRepeated = isSwagger(document) ? collectionFormat === 'multi' : explode === true;
  return {
    name: String(name),
    place: String(place),
    required: required === true,
    schema: isSwagger(document) ? rest : (rest.schema ?? {}),
    separator:
      isRepeated && place === 'query' ? undefined : (SEPARATORS[String(collectionFormat ?? style)] ?? ','),
  };
}

const responsesOf = (
  document: Fields,
  operation: Fields,
  contentOf: (response: Fields) => Content,
): Operation['responses'] =>
  Object.fromEntries(
    Object.entries(asRecord(operation.responses)).map(([status, response]) => [
      status,
      contentOf(resolved(document, response)),
    ]),
  );

function swaggerBodies(
  document: Fields,
  operation: Fields,
  parameters: Fields[],
): Pick<Operation, 'body' | 'responses'> {
  const contentOf = (key: string, schema: unknown): Content => {
    const types = asList(operation[key] ?? document[key] ?? 'application/json');
    return schema === undefined ? {} : Object.fromEntries(types.map((type) => [String(type), schema]));
  };
  const body = parameters.findLast((each) => each.in === 'body');
  const form = parameters.filter((each) => each.in === 'formData');
  const formSchema = {
    properties: Object.fromEntries(
      form.map((field) => [String(field.name), { ...field, required: undefined }]),
    ),
    required: form.filter(({ required }) => required).map(({ name }) => name),
  };
  return {
    body: body
      ? { required: body.required === true, content: contentOf('consumes', body.schema) }
      : form.length > 0
        ? { required: formSchema.required.length > 0, content: contentOf('consumes', formSchema) }
        : undefined,
    responses: responsesOf(document, operation, ({ schema }) => contentOf('produces', schema)),
  };
}

function openApiBodies(document: Fields, operation: Fields): Pick<Operation, 'body' | 'responses'> {
  const contentOf = ({ content }: Fields): Content =>
    Object.fromEntries(
      Object.entries(asRecord(content)).map(([type, media]) => [type, asRecord(media).schema ?? {}]),
    );
  const body = resolved(document, operation.requestBody);
  return {
    body:
      operation.requestBody === undefined
        ? undefined
        : { required: body.required === true, content: contentOf(body) },
    responses: responsesOf(document, operation, contentOf),
  };
}

export type Encoding = 'json' | 'xml' | 'form';

export function encodingOf(mediaType: string): Encoding | undefined {
  if (/json|\*/i.test(mediaType)) return 'json';
  return /xml/i.test(mediaType) ? 'xml' : /x-www-form-urlencoded/i.test(mediaType) ? 'form' : undefined;
}

/** The media type to use and its schema: of the preferred encoding, or else the first that can be written. */
export function mediaIn(
  content: Content = {},
  preferred: Encoding = 'json',
): { type: string; encoding: Encoding; schema: unknown } | undefined {
  const known = Object.entries(content).flatMap(([type, schema]) => {
    const encoding = encodingOf(type);
    return encoding ? [{ type: type.includes('*') ? 'application/json' : type, encoding, schema }] : [];
  });
  return known.find(({ encoding }) => encoding === preferred) ?? known[0];
}
