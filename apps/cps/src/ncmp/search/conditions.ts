import { Conditions } from '@trunkline/database';
import { asText, type Fields, isRecord, own } from '@trunkline/runtime';
import { CpsError } from '../../errors';
import { IS_TRUSTED } from '../handles/handle';
import { type Audience, pathClause } from './registry-path';

type Rule = (conditions: Conditions, name: string, value: string, audience: Audience) => void;

const MAX_PARAMETERS = 1000;

const refusal = (problem: string): CpsError => new CpsError('invalid', 'Invalid Query Parameter.', problem);

export const withPlugin = (conditions: Conditions, plugin: string): Conditions =>
  conditions.add('? IN (data_dmi, model_dmi)', plugin);

const named =
  (wanted: string, rule: Rule): Rule =>
  (conditions, name, ...rest) => {
    if (name !== wanted) throw refusal(`The parameter must be ${wanted}, not ${name}`);
    rule(conditions, name, ...rest);
  };

const PUBLIC_RULES: Record<string, Rule> = {
  hasAllModules: named('moduleName', (conditions, _name, moduleName) =>
    conditions.add(
      'module_set = ANY (ARRAY(SELECT name FROM ncmp.module_set WHERE modules @> ?))',
      JSON.stringify([{ moduleName }]),
    ),
  ),
  hasAllProperties: (conditions, name, value) => conditions.add('public ->> ?::text = ?', name, value),
  cmHandleWithCpsPath: named('cpsPath', (conditions, _name, path, audience) =>
    conditions.add(...pathClause(path, audience)),
  ),
  cmHandleWithTrustLevel: (conditions, _name, level) => {
    if (level !== 'COMPLETE' && level !== 'NONE') throw refusal('trustLevel must be COMPLETE or NONE');
    conditions.add(`${IS_TRUSTED} = ?`, level === 'COMPLETE');
  },
};

const RULES: Record<Audience, Record<string, Rule>> = {
  public: PUBLIC_RULES,
  inventory: {
    ...PUBLIC_RULES,
    hasAllAdditionalProperties: (conditions, name, value) =>
      conditions.add('private ->> ?::text = ?', name, value),
    cmHandleWithDmiPlugin: named('dmiPluginName', (conditions, _name, plugin) =>
      withPlugin(conditions, plugin),
    ),
  },
};

function recordsIn(name: string, list: unknown): Fields[] {
  if (!Array.isArray(list) || !list.every(isRecord)) throw refusal(`${name} must be a list of objects`);
  return list;
}

/** Every condition applies. Whatever is not understood is refused, since ignoring it would find too much. */
export function conditionsIn(body: unknown, audience: Audience): Conditions {
  const request = body ?? {};
  if (!isRecord(request)) throw refusal('The body must be an object');
  const { cmHandleQueryParameters, conditions: older, ...rest } = request;
  const [stray] = Object.keys(rest);
  if (stray !== undefined) throw refusal(`The body has ${stray}; it takes cmHandleQueryParameters`);

  const conditions = new Conditions();
  for (const condition of [
    ...recordsIn('cmHandleQueryParameters', cmHandleQueryParameters ?? []),
    ...recordsIn('conditions', older ?? []),
  ]) {
    const name = asText(condition.conditionName ?? condition.name) ?? '';
    const rule = own(RULES[audience], name);
    if (!rule) throw refusal(`conditionName must be one of ${Object.keys(RULES[audience]).join(', ')}`);
    const parameters = recordsIn('conditionParameters', condition.conditionParameters);
    if (parameters.length === 0) throw refusal(`${name} has no conditionParameters`);
    for (const parameter of parameters) {
      const [[key, value] = [], other] = Object.entries(parameter);
      const text = asText(value);
      if (key === undefined || text === undefined || other)
        throw refusal(`Each parameter of ${name} must have exactly one name and its text`);
      rule(conditions, key, text, audience);
      if (conditions.values.length > MAX_PARAMETERS)
        throw refusal(`A search takes at most ${MAX_PARAMETERS} values`);
    }
  }
  return conditions;
}
