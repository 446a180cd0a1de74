import { asList, asRecord, asText, type Fields, isRecord, parseJson } from '@trunkline/runtime';
import { refusal } from '../errors';
import { type Operation, parseOperation } from './operations';
import { parseSequence, type Sequence } from './sequence';

export interface RecipeItem {
  name: string;
  /** The policy's own value, which beats the request's. */
  value: string | undefined;
  operation: Operation;
  /** Only on the item named SEQUENCE. */
  sequence: Sequence | undefined;
}

export interface NamingModel {
  type: string;
  recipe: RecipeItem[];
  operation: Operation;
  /** The model's own fields, the last place where an item's value is looked for. */
  fields: Fields;
}

export interface Policy {
  name: string;
  models: NamingModel[];
}

/** A value that starts with `${` is a placeholder that its sender left unresolved. */
export function realValue(value: unknown): string | undefined {
  const text = asText(value);
  return text?.startsWith('${') ? undefined : text;
}

export const ignoringSeparators = (name: string): string => name.toUpperCase().replace(/[-_]/g, '');

/** Finds the naming models in any of the envelopes in which policies travel. */
export function parsePolicy(name: string, document: unknown): Policy {
  const root = asRecord(asList(document)[0]);
  const config = asRecord(typeof root.config === 'string' ? parseJson(root.config) : root.config);
  const toscaPolicies = asList(asRecord(root.topology_template).policies)[0];
  const firstOf = (policies: unknown): unknown => asRecord(Object.values(asRecord(policies))[0]).properties;
  const holder = [
    firstOf(root.policies),
    firstOf(toscaPolicies),
    config.content,
    config,
    asRecord(root.input)['naming-model'],
    root,
  ]
    .map(asRecord)
    .find((candidate) => candidate['naming-models'] !== undefined);
  const models = asList(holder?.['naming-models']).filter(isRecord).map(parseModel);
  if (models.length === 0) throw refusal(`Could not find the policy data for ${name}`);
  return { name, models };
}

function parseModel(fields: Fields): NamingModel {
  const recipe = asText(fields['naming-recipe']) ?? '';
  const separator = ['|', ':', ','].find((candidate) => recipe.includes(candidate)) ?? '|';
  const names = recipe
    .split(separator)
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.filter((name) => name === 'SEQUENCE').length > 1)
    throw refusal(`The recipe ${recipe} has SEQUENCE twice`);

  const properties = asList(fields['naming-properties']).map(asRecord);
  const nameOf = (property: Fields): string => asText(property['property-name'])?.trim() ?? '';
  return {
    type: asText(fields['naming-type']) ?? '',
    operation: parseOperation(asText(fields['name-operation'])),
    fields,
    recipe: names.map((name) => {
      const property = properties.find((candidate) => nameOf(candidate) === name) ?? {};
      return {
        name,
        value: realValue(property['property-value']),
        operation: parseOperation(asText(property['property-operation'])),
        sequence: name === 'SEQUENCE' ? parseSequence(asRecord(property['increment-sequence'])) : undefined,
      };
    }),
  };
}
