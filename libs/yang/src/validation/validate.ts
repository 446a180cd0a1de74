import type { DataNode } from '../data/data-node';
import { DataError, excerpt } from '../errors';
import type { SchemaNode } from '../schema/schema';
import { Evaluator, referencesOf } from '../xpath/evaluator';
import type { XPath } from '../xpath/expression';
import { asBoolean, type Instance, pathOf, textOf } from '../xpath/instance';
import { accessibleTree, chosenCase, instanceOf } from './accessible-tree';

/**
 * Checks the constraints that need a whole tree: mandatory, min- and max-elements, unique, references, must and when.
 * Modules without data are passed over, and state data is required only of a tree that holds some.
 */
export function validateTree(data: DataNode): void {
  const { root, hasState } = accessibleTree(data);
  const present = new Set(
    root.children.filter(({ implicit }) => !implicit).map(({ schema }) => schema.module.name),
  );
  const validator = new Validator(hasState);
  validator.dropInapplicable(root);
  validator.check(
    root,
    root.schema.body.filter(({ module }) => present.has(module.name)),
  );
}

const fail = (parent: Instance, { member }: SchemaNode, problem: string): never => {
  throw new DataError(`${pathOf(parent)}/${member}`, problem);
};

class Validator {
  private evaluator = new Evaluator();

  constructor(private readonly withState: boolean) {}

  /** Removes the defaults whose `when` is false. That may make another false, so it goes on until none is left. */
  dropInapplicable(root: Instance): void {
    const drop = (node: Instance): boolean => {
      const kept = node.children.filter(
        (child) => !child.implicit || !this.falseCondition(node, child.schema, child),
      );
      const dropped = kept.length < node.children.length;
      node.children = kept;
      return kept.reduce((any, child) => drop(child) || any, dropped);
    };
    while (drop(root)) this.evaluator = new Evaluator();
  }

  check(parent: Instance, body = parent.schema.body): void {
    if (body.length === 0) return;
    const groups = Map.groupBy(parent.children, ({ schema }) => schema);
    const visit = (schema: SchemaNode): void => {
      if (!schema.config && !this.withState) return;
      if (schema.kind !== 'choice') {
        this.checkGroup(parent, schema, groups.get(schema) ?? []);
        return;
      }
      const chosen = chosenCase(parent, schema);
      if (!chosen && schema.mandatory && !this.falseCondition(parent, schema))
        throw new DataError(pathOf(parent), `one case of the choice ${schema.name} is mandatory`);
      (chosen ?? schema.defaultCase)?.body.forEach(visit);
    };
    body.forEach(visit);
  }

  private checkGroup(parent: Instance, schema: SchemaNode, nodes: Instance[]): void {
    if (
      nodes.length < (schema.mandatory ? 1 : schema.minElements) &&
      !this.falseCondition(parent, schema, nodes[0])
    )
      fail(
        parent,
        schema,
        schema.mandatory ? 'is mandatory' : `needs at least ${schema.minElements} entries`,
      );
    if (nodes.length > schema.maxElements)
      fail(parent, schema, `may have at most ${schema.maxElements} entries`);
    if (schema.kind === 'leaf-list' && schema.config && new Set(nodes.map(textOf)).size < nodes.length)
      fail(parent, schema, 'holds a value twice');
    for (const leaves of schema.uniques) checkUnique(nodes, leaves);
    for (const node of nodes) {
      const condition = this.falseCondition(parent, schema, node);
      if (condition) throw new DataError(pathOf(node), `is allowed only when ${excerpt(condition.text)}`);
      for (const { expression, message } of schema.musts) {
        if (!this.holds(expression, node, schema))
          throw new DataError(pathOf(node), message ?? `must satisfy ${excerpt(expression.text)}`);
      }
      if (node.value !== undefined && !this.hasTarget(node))
        throw new DataError(pathOf(node), `${excerpt(textOf(node))} refers to something that does not exist`);
      this.check(node);
    }
  }

  private hasTarget(leaf: Instance): boolean {
    return referencesOf(leaf).some(
      (type) =>
        !('requireInstance' in type && type.requireInstance) || this.evaluator.follow(leaf, type).length > 0,
    );
  }

  /** The first `when` that forbids a node. An absent node is stood in for. */
  private falseCondition(parent: Instance, schema: SchemaNode, node?: Instance): XPath | undefined {
    for (const holder of schema.cases.length > 0 ? [...schema.cases.flat(), schema] : [schema]) {
      for (const { expression, onParent } of holder.whens) {
        const context = onParent ? parent : (node ?? instanceOf(schema, parent, true));
        if (!this.holds(expression, context, holder)) return expression;
      }
    }
    return undefined;
  }

  private holds(expression: XPath, node: Instance, { module }: SchemaNode): boolean {
    return asBoolean(this.evaluator.evaluate(expression, node, module.name));
  }
}

function checkUnique(entries: Instance[], leaves: SchemaNode[]): void {
  const find = (entry: Instance, schema: SchemaNode | undefined): Instance | undefined =>
    !schema || schema === entry.schema
      ? entry
      : find(entry, schema.parent)?.children.find((child) => child.schema === schema);
  const seen = new Map<string, Instance>();
  for (const entry of entries) {
    const values = leaves.flatMap((leaf) => find(entry, leaf) ?? []).map(textOf);
    if (values.length < leaves.length) continue;
    const earlier = seen.get(JSON.stringify(values));
    const names = leaves.map(({ name }) => name).join(' and ');
    if (earlier)
      throw new DataError(pathOf(entry), `has the same ${names} as ${pathOf(earlier)}, which must be unique`);
    seen.set(JSON.stringify(values), entry);
  }
}
