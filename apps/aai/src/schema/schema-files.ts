import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  asBoolean,
  asRecord,
  asText,
  decodeText,
  type Fields,
  messageOf,
  own,
  parseJson,
  parseXml,
  SettingError,
} from '@trunkline/runtime';
import { SCHEMA_SETTING } from '../settings';
import { type DeleteRule, EDGE_RULES, type EdgeRuleRow, type Multiplicity } from './edge-rules';
import { InventorySchema } from './inventory-schema';
import { NODE_TYPES, type NodeTypeRow } from './node-types';
import { readOxm } from './oxm';

const MULTIPLICITIES: Record<string, Multiplicity> = {
  ONE2ONE: '1:1',
  ONE2MANY: '1:N',
  MANY2ONE: 'N:1',
  MANY2MANY: 'N:N',
};

/** The schema of ONAP's OXM (`.xml`) and edge-rule (`.json`) files, or without any the built-in one. */
export function loadSchema(paths: string[]): InventorySchema {
  if (paths.length === 0) return new InventorySchema(NODE_TYPES, EDGE_RULES);
  const files = paths.flatMap((path) => reading(path, () => filesAt(path)));
  const read = <Content>(extension: string, parse: (text: string) => Content): Content[] =>
    files
      .filter((file) => file.toLowerCase().endsWith(extension))
      .map((file) => reading(file, () => parse(decodeText(readFileSync(file)))));

  const types = readOxm(read('.xml', parseXml));
  if (Object.keys(types).length === 0)
    throw new SettingError(SCHEMA_SETTING, 'names no OXM file (.xml) that declares node types');
  const rules = read('.json', readRules).flat();
  if (rules.length === 0)
    throw new SettingError(SCHEMA_SETTING, 'names no edge-rule file (.json) that has rules');
  return new InventorySchema(types, applyRules(types, rules));
}

function reading<Content>(path: string, read: () => Content): Content {
  try {
    return read();
  } catch (error) {
    throw new SettingError(SCHEMA_SETTING, `names ${path}, which cannot be used: ${messageOf(error)}`);
  }
}

const filesAt = (path: string): string[] =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => !name.startsWith('.'))
        .sort()
        .map((name) => join(path, name))
    : [path];

interface FileRule {
  row: EdgeRuleRow;
  /** For a rule between a parent and its child. */
  parentEnd: 'from' | 'to' | undefined;
  isPrivate: boolean;
  isDefault: boolean;
}

function readRules(text: string): FileRule[] {
  const { rules } = asRecord(parseJson(text));
  if (!Array.isArray(rules)) throw new Error('it has no list "rules"');
  return rules.map(asRecord).map((rule, index) => {
    const need = (value: string | undefined, name: string): string => {
      if (!value) throw new Error(`rule ${index + 1} has no valid "${name}"`);
      return value;
    };
    const [from = '', to = '', label = ''] = ['from', 'to', 'label'].map((name) =>
      need(asText(rule[name]), name),
    );
    const multiplicity = own(MULTIPLICITIES, asText(rule.multiplicity)?.toUpperCase() ?? '');
    const [deletes, held] = [endOf(rule, 'delete-other-v'), endOf(rule, 'prevent-delete')];
    const onDelete: DeleteRule[] = [];
    if (deletes) onDelete.push(deletes === 'from' ? 'to goes with from' : 'from goes with to');
    if (held) onDelete.push(`${held} is held`);
    return {
      row: [from, to, label, need(multiplicity, 'multiplicity') as Multiplicity, ...onDelete],
      parentEnd: endOf(rule, 'contains-other-v'),
      isPrivate: asBoolean(rule.private) ?? false,
      isDefault: asBoolean(rule.default) ?? false,
    };
  });
}

/** The end of the edge at which an effect starts. */
function endOf(rule: Fields, effect: string): 'from' | 'to' | undefined {
  const value = asText(rule[effect])?.toUpperCase();
  if (value === '${DIRECTION}') return 'from';
  if (value === '!${DIRECTION}') return 'to';
  if (value !== 'IN' && value !== 'OUT') return undefined;
  return value === asText(rule.direction)?.toUpperCase() ? 'from' : 'to';
}

/** Notes parent and model rules on their types, and returns the others with each pair's default first. */
function applyRules(types: Record<string, NodeTypeRow>, rules: FileRule[]): EdgeRuleRow[] {
  const rows: EdgeRuleRow[] = [];
  for (const { row, parentEnd, isPrivate } of rules.toSorted(
    (a, b) => Number(b.isDefault) - Number(a.isDefault),
  )) {
    const [from, to, , , ...onDelete] = row;
    const [fromType, toType] = [own(types, from), own(types, to)];
    if (!fromType || !toType) continue;
    if (isPrivate) {
      if (to === 'model-ver') fromType.modelled = true;
    } else if (!parentEnd) {
      rows.push(row);
    } else if (onDelete.includes(`${parentEnd} is held`)) {
      const [child, parent] = parentEnd === 'to' ? [fromType, to] : [toType, from];
      (child.holds ??= []).push(parent);
    }
  }
  return rows;
}
