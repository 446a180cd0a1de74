import { DomainError } from '@trunkline/runtime';
import { refusal } from '../errors';
import {
  ignoringSeparators,
  type NamingModel,
  type Policy,
  realValue,
  type RecipeItem,
} from '../policies/policy';
import { BUILT_INS } from './built-ins';
import { type Element, fieldOf } from './element';
import type { InventoryCheck } from './inventory-check';
import { NameFinder, type Pattern } from './name-finder';
import type { HeldName, NameRepository, NameRow } from './name.repository';

/** `VF-MODULE_NAME` stands for a name of the type `VF-MODULE`. */
const looseType = (text: string): string => ignoringSeparators(text.toUpperCase().replace(/NAME$/, ''));

const inWords = (items: string[]): string =>
  items.length === 1
    ? `item ${items.join('')}`
    : `items ${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}`;

/** Works out the names of one request without storing any, so that they can be stored all or none. */
export class NameBatch {
  readonly newRows: NameRow[] = [];
  readonly replacedIds: string[] = [];
  private readonly named = new Map<Element, NameRow>();
  private readonly latestOfType = new Map<string, NameRow>();
  private readonly parentsOf = new Map<NameRow, NameRow[]>();
  private readonly typesInWork: string[] = [];
  private readonly finder: NameFinder;

  constructor(
    private readonly elements: Element[],
    private readonly held: HeldName[],
    private readonly policyNamed: (name: string) => Promise<Policy>,
    private readonly repository: NameRepository,
    inventory: InventoryCheck,
  ) {
    this.finder = new NameFinder(repository, inventory, this.newRows);
  }

  async nameFor(element: Element): Promise<NameRow> {
    const row = this.named.get(element) ?? (await this.resolve(element));
    this.named.set(element, row);
    this.latestOfType.set(looseType(row.type), row);
    return row;
  }

  private async resolve(element: Element): Promise<NameRow> {
    const { key, type, resourceName, policyName } = element;
    const twins = this.elements.filter(
      (other) => other.key === key && other.type === type && other.resourceName === resourceName,
    );
    const slot = { key, type, resourceName, ordinal: twins.indexOf(element) };
    const ofType = this.held.filter((row) => row.key === key && row.type === type);
    const held = ofType.find((row) => row.resourceName === resourceName && row.ordinal === slot.ordinal);
    if (element.chosen) {
      const unclaimed = ofType.find(
        (row) =>
          !this.replacedIds.includes(row.id) &&
          !this.elements.some((other) => other.key === key && other.resourceName === row.resourceName),
      );
      return this.record({ ...slot, name: element.chosen }, held ?? unclaimed);
    }
    if (held) return held;

    if (!policyName) throw refusal('Could not find policy name in the request');
    if (!type) throw refusal(`Could not find naming type in the request for policy ${policyName}`);
    const policy = await this.policyNamed(policyName);
    const model = policy.models.find((candidate) => candidate.type === type);
    if (!model) throw refusal(`Could not find the policy data for ${policyName} and naming-type ${type}`);
    return this.generate(policy, model, element, slot);
  }

  private async record(row: NameRow, previous: HeldName | undefined): Promise<NameRow> {
    if (previous?.name === row.name) return previous;
    if (previous) this.replacedIds.push(previous.id);
    const holder = await this.repository.holderOf(row.type, row.name);
    const planned = this.newRows.some(({ type, name }) => type === row.type && name === row.name);
    if (planned || (holder && !this.replacedIds.includes(holder.id))) {
      throw new DomainError('conflict', `The ${row.type} name ${row.name} is already in use`);
    }
    this.newRows.push(row);
    return row;
  }

  private async generate(
    policy: Policy,
    model: NamingModel,
    element: Element,
    slot: Omit<NameRow, 'name' | 'type'>,
  ): Promise<NameRow> {
    const origin = `policy ${policy.name} and naming-type ${model.type}`;
    if (model.recipe.length === 0)
      throw refusal(`Could not find the recipe for ${policy.name} and naming-type ${model.type}`);
    if (this.typesInWork.includes(model.type)) {
      throw refusal(
        `The recipes of ${policy.name} depend on each other: ${[...this.typesInWork, model.type].join(' -> ')}`,
      );
    }
    this.typesInWork.push(model.type);
    const parents: NameRow[] = [];
    const values = new Map<RecipeItem, string | (() => string) | undefined>();
    for (const item of model.recipe) {
      const given = item.value ?? realValue(fieldOf(element.fields, item.name));
      if (given === undefined && item.sequence) continue;
      const parent = given === undefined ? await this.parentName(item, policy, model, element) : undefined;
      if (parent) parents.push(parent);
      values.set(
        item,
        given ?? parent?.name ?? BUILT_INS.get(item.name) ?? realValue(fieldOf(model.fields, item.name)),
      );
    }
    this.typesInWork.pop();

    const missing = [...values].flatMap(([item, value]) => (value === undefined ? item.name : []));
    if (missing.length > 0)
      throw refusal(`Could not find data for recipe ${inWords([...new Set(missing)])} in ${origin}`);

    const row = { ...slot, ...(await this.finder.find(patternOf(model, origin, values))) };
    this.newRows.push(row);
    this.parentsOf.set(row, parents);
    this.markNeeded(parents, element.key);
    return row;
  }

  /** The name of another type that an item stands for: one from this request, or else a new one without a key. */
  private async parentName(
    item: RecipeItem,
    policy: Policy,
    model: NamingModel,
    element: Element,
  ): Promise<NameRow | undefined> {
    const type = looseType(item.name);
    if (type === looseType(model.type)) return undefined;
    const made = this.latestOfType.get(type);
    if (made) return made;
    const sibling = this.elements.find((other) => looseType(other.type) === type);
    if (sibling) return this.nameFor(sibling);

    const parentModel = policy.models.find((candidate) => looseType(candidate.type) === type);
    if (!parentModel) return undefined;
    const row = await this.generate(policy, parentModel, element, {
      key: null,
      resourceName: '',
      ordinal: 0,
      neededBy: [],
    });
    this.latestOfType.set(type, row);
    return row;
  }

  private markNeeded(parents: NameRow[], key: string): void {
    for (const parent of parents) {
      if (!parent.neededBy || parent.neededBy.includes(key)) continue;
      parent.neededBy.push(key);
      this.markNeeded(this.parentsOf.get(parent) ?? [], key);
    }
  }
}

function patternOf(
  model: NamingModel,
  origin: string,
  values: Map<RecipeItem, string | (() => string) | undefined>,
): Pattern {
  const counted = model.recipe.find((item) => !values.has(item));
  const split = counted ? model.recipe.indexOf(counted) : model.recipe.length;
  const join = (items: RecipeItem[]): string =>
    items
      .map((item) => {
        const value = values.get(item) ?? '';
        return item.operation(typeof value === 'string' ? value : value());
      })
      .join('');
  const { sequence, operation } = counted ?? {};
  return {
    type: model.type,
    origin,
    text: () => ({ before: join(model.recipe.slice(0, split)), after: join(model.recipe.slice(split + 1)) }),
    varies: values.values().some((value) => typeof value === 'function'),
    sequence: sequence &&
      operation && { ...sequence, format: (number) => operation(sequence.format(number)) },
    operation: model.operation,
  };
}
