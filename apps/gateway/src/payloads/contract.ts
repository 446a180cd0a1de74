import { asRecord, DomainError, type Fields, isRecord, messageOf, toText } from '@trunkline/runtime';
import type { ErrorObject, ValidateFunction } from 'ajv';
import type { Ajv2020 } from 'ajv/dist/2020.js';
import { RE2JS } from 're2js';
import { type Operation, operationsOf } from '../specifications/operations';
import { type Direction, SchemaTranslator } from './json-schema';
import { Shapes } from './shapes';
import { XmlCodec } from './xml-codec';

export const UNKNOWN_DATA = ['refuse', 'strip', 'keep'] as const;
export type UnknownData = (typeof UNKNOWN_DATA)[number];

const MAX_REPORTED = 10;

/** A pattern that needs backtracking, such as a lookahead, is not checked. */
function linearPattern(source: string): { test(text: string): boolean; toString(): string } {
  let pattern: RE2JS | undefined;
  try {
    pattern = RE2JS.compile(RE2JS.translateRegExp(source));
  } catch {
    // Left to the target.
  }
  return { test: (text) => pattern?.matcher(text).find() ?? true, toString: () => source };
}

/** A specification, ready to check payloads against. Each schema is compiled when it is first needed. */
export class Contract {
  readonly operations: Map<string, Operation>;
  readonly shapes: Shapes;
  readonly xml: XmlCodec;
  private readonly sides: Record<
    Direction,
    { translator: SchemaTranslator; validators: Map<unknown, ValidateFunction> }
  >;

  private constructor(
    document: Fields,
    private readonly ajv: Ajv2020,
  ) {
    this.operations = new Map(operationsOf(document).map((operation) => [operation.id, operation]));
    this.shapes = new Shapes(document);
    this.xml = new XmlCodec(this.shapes);
    const side = (direction: Direction) => ({
      translator: new SchemaTranslator(document, direction, (id, schema) =>
        ajv.addSchema(schema as object, id),
      ),
      validators: new Map<unknown, ValidateFunction>(),
    });
    this.sides = { request: side('request'), reply: side('reply') };
  }

  static async of(document: Fields): Promise<Contract> {
    const [{ Ajv2020 }, formats] = await Promise.all([
      import('ajv/dist/2020.js'),
      import('ajv-formats/dist/formats.js'),
    ]);
    const ajv = new Ajv2020({
      strict: false,
      logger: false,
      validateSchema: false,
      allErrors: true,
      useDefaults: true,
      inlineRefs: false,
      // TM Forum's APIs declare `uri` and send relative links.
      formats: { ...formats.fastFormats, uri: formats.fastFormats['uri-reference'], url: true, regex: true },
      code: { regExp: Object.assign(linearPattern, { code: 'linearPattern' }) },
    });
    return new Contract(document, ajv);
  }

  /** Fills in defaults, deals with unknown data, and resolves to what is wrong. `path` is what the value is called. */
  faultsIn(
    schema: unknown,
    value: unknown,
    path: string,
    direction: Direction,
    unknownData: UnknownData,
  ): string[] {
    const faults: string[] = [];
    if (unknownData !== 'keep') {
      this.shapes.findUnknown(this.shapes.of(schema), value, path, (holder, name, place) =>
        unknownData === 'strip'
          ? void Reflect.deleteProperty(holder, name)
          : void faults.push(`${place} is not in the specification`),
      );
    }
    const validate = this.validatorFor(schema, direction);
    if (!validate(value))
      faults.push(
        ...(validate.errors ?? [])
          .filter(({ keyword }) => keyword !== 'if')
          .map((error) => describe(error, path)),
      );
    return [...new Set(faults)].slice(0, MAX_REPORTED);
  }

  private validatorFor(schema: unknown, direction: Direction): ValidateFunction {
    const { translator, validators } = this.sides[direction];
    try {
      const validate =
        validators.get(schema) ??
        this.ajv.compile(isRecord(schema) ? (translator.translate(schema) as object) : {});
      validators.set(schema, validate);
      return validate;
    } catch (error) {
      throw new DomainError(
        'invalid',
        `The specification has a schema that cannot be used: ${messageOf(error)}`,
      );
    }
  }
}

function describe({ instancePath, keyword, params, message = '' }: ErrorObject, root: string): string {
  const steps = instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const path = root + steps.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`)).join('');
  const { missingProperty, additionalProperty, allowedValues } = asRecord(params);
  if (keyword === 'required') return `${path}.${toText(missingProperty)} is required`;
  if (keyword === 'additionalProperties')
    return `${path}.${toText(additionalProperty)} is not in the specification`;
  return keyword === 'enum' ? `${path} must be one of ${toText(allowedValues)}` : `${path} ${message}`;
}
