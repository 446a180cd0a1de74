import { SchemaError } from '../errors';
import type { Features } from '../modules/features';
import { all, argumentOf, describe, first, splitName, type Statement, wordsOf } from '../syntax/statement';
import type { XPath } from '../xpath/expression';
import { isUnsupported } from './amendments';
import type { Draft } from './draft';
import { type NodeKind, type Schema, SchemaNode } from './schema';

const OPERATIONS = new Set(['rpc', 'action', 'notification']);

const isChoiceOrCase = ({ kind }: SchemaNode): boolean => kind === 'choice' || kind === 'case';

/** Turns finished drafts into schema nodes, leaving out what features and deviations have switched off. */
export class TreeBuilder {
  readonly drafts = new Map<SchemaNode, Draft>();

  constructor(
    private readonly schema: Schema,
    private readonly features: Features,
    private readonly xpathOf: (statement: Statement) => XPath,
  ) {}

  fill(holder: SchemaNode, drafts: Draft[]): void {
    holder.body = drafts
      .filter(
        (draft) =>
          !OPERATIONS.has(draft.keyword) && !isUnsupported(draft) && this.features.allow(draft.properties),
      )
      .map((draft) => this.build(draft, holder));
    if (holder.kind === 'choice') this.checkNames(holder.body);
    if (!isChoiceOrCase(holder)) this.nameChildren(holder);
  }

  private build(draft: Draft, holder: SchemaNode): SchemaNode {
    const { properties, statement } = draft;
    if (draft.name === '__proto__') throw new SchemaError(statement, 'the name __proto__ is not allowed');
    const node = new SchemaNode(this.schema, draft.keyword as NodeKind, draft.name, draft.module);
    const setting = (keyword: string): string | undefined => argumentOf(properties, keyword);
    this.drafts.set(node, draft);
    node.parent = isChoiceOrCase(holder) ? holder.parent : holder;
    if (isChoiceOrCase(holder))
      node.cases = holder.kind === 'choice' ? [...holder.cases, [holder, node]] : holder.cases;
    if (setting('config') === 'true' && !holder.config)
      this.flaw(statement, 'is configuration inside state data');
    node.config = holder.config && setting('config') !== 'false';
    node.mandatory = setting('mandatory') === 'true';
    node.presence = setting('presence') !== undefined;
    node.orderedByUser = setting('ordered-by') === 'user';
    node.minElements = Number(setting('min-elements') ?? 0);
    node.maxElements = Number(setting('max-elements')) || Infinity;
    if (node.minElements > node.maxElements)
      throw new SchemaError(statement, `${describe(statement)} has min-elements above max-elements`);
    if (node.mandatory && setting('default') !== undefined)
      this.flaw(statement, 'is mandatory and has a default');
    this.addConditions(node, draft);
    if (draft.children.length > 0) this.fill(node, draft.children);
    if (node.kind === 'list') this.addKeys(node, draft);
    const preferred = node.kind === 'choice' && first(properties, 'default');
    if (preferred) {
      const name = splitName(preferred.argument)[1];
      if (!draft.children.some((child) => child.name === name))
        throw new SchemaError(preferred, `there is no case ${name}`);
      node.defaultCase = node.body.find((candidate) => candidate.name === name);
    }
    return node;
  }

  private addConditions(node: SchemaNode, { properties, inheritedWhens }: Draft): void {
    const whens = [...inheritedWhens, ...all(properties, 'when')].map((when, index) => ({
      expression: this.xpathOf(when),
      onParent: index < inheritedWhens.length || isChoiceOrCase(node),
    }));
    const musts = all(properties, 'must').map((must) => ({
      expression: this.xpathOf(must),
      message: argumentOf(must.children, 'error-message'),
    }));
    if (whens.length > 0) node.whens = whens;
    if (musts.length > 0) node.musts = musts;
  }

  private addKeys(list: SchemaNode, { properties, statement }: Draft): void {
    const leafAt = (at: Statement, path: string): SchemaNode => {
      let node: SchemaNode | undefined = list;
      for (const step of path.split('/')) node = node?.body.find(({ name }) => name === splitName(step)[1]);
      if (node?.kind !== 'leaf') throw new SchemaError(at, `list ${list.name} has no leaf ${path}`);
      return node;
    };
    const leavesOf = (at: Statement): SchemaNode[] => wordsOf(at.argument).map((path) => leafAt(at, path));
    const key = first(properties, 'key');
    if (key) {
      list.keys = leavesOf(key);
      if (new Set(list.keys).size < list.keys.length || key.argument.includes('/'))
        throw new SchemaError(key, 'a key must name direct leaves, each once');
    } else if (list.config) this.flaw(statement, 'is configuration without a key');
    list.uniques = all(properties, 'unique').map(leavesOf);
  }

  private nameChildren(parent: SchemaNode): void {
    const flatten = (node: SchemaNode): SchemaNode[] =>
      isChoiceOrCase(node)
        ? [...(node.kind === 'choice' ? [node] : []), ...node.body.flatMap(flatten)]
        : [node];
    const named = parent.body.flatMap(flatten);
    this.checkNames(named);
    const children = named.filter((node) => node.kind !== 'choice');
    for (const namesakes of Map.groupBy(children, (child) => child.name).values())
      for (const child of namesakes)
        if (namesakes.length > 1 && child.module.name !== parent.module.name)
          child.member = `${child.module.name}:${child.name}`;
    parent.children = new Map(children.map((child) => [child.member, child]));
  }

  private checkNames(siblings: readonly SchemaNode[]): void {
    for (const [, second] of Map.groupBy(siblings, ({ module, name }) => `${module.name}:${name}`).values()) {
      const statement = second && this.drafts.get(second)?.statement;
      if (statement)
        throw new SchemaError(statement, `${describe(statement)} has a sibling of the same name`);
    }
  }

  private flaw(statement: Statement, problem: string): void {
    this.schema.flaws.push(new SchemaError(statement, `${describe(statement)} ${problem}`));
  }
}
