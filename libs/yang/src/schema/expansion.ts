import { SchemaError } from '../errors';
import type { Module, ModuleSet } from '../modules/module-set';
import { all, describe, type Statement } from '../syntax/statement';
import { deviate, refine } from './amendments';
import { type Draft, follow, missingTarget, type Parent } from './draft';

const MAX_NODES = 300_000;
const MAX_DEPTH = 64;
const MAX_GROUPING_CHAIN = 100;

const NODES = new Set(
  'container list leaf leaf-list choice case anydata anyxml rpc action input output notification'.split(' '),
);
const AUGMENTABLE = new Set('container list choice case input output notification'.split(' '));

/** Builds the tree of drafts: groupings written out, then augments and deviations applied. */
export class Expansion {
  private readonly groupings = new Set<Statement>();
  private nodes = 0;

  constructor(private readonly modules: ModuleSet) {}

  run(): Draft[] {
    const { modules } = this;
    const root: Parent = { keyword: 'module', children: [], depth: 0 };
    const implemented = [...modules.implemented.values()];
    const everywhere = (keyword: string): Statement[] =>
      implemented.flatMap(({ body }) => all(body, keyword));
    for (const { module, body } of implemented) this.add(root, body, module);

    // An augment may aim at what a later one adds.
    let waiting = everywhere('augment');
    while (waiting[0]) {
      const stillWaiting = waiting.filter((augment) => {
        const target = follow(modules, root.children, augment);
        if (target) this.augment(target, augment, modules.moduleAt(augment));
        return !target;
      });
      if (stillWaiting.length === waiting.length) missingTarget(waiting[0]);
      waiting = stillWaiting;
    }
    for (const deviation of everywhere('deviation'))
      deviate(follow(modules, root.children, deviation) ?? missingTarget(deviation), deviation);
    return root.children;
  }

  /** Returns the drafts that it put directly into the parent. */
  private add(parent: Parent, statements: Statement[], module: Module): Draft[] {
    return statements.flatMap((statement) => {
      if (statement.keyword === 'uses') return this.use(parent, statement, module);
      if (!NODES.has(statement.keyword)) return [];
      if (statement.keyword === 'case' && parent.keyword !== 'choice')
        throw new SchemaError(statement, `${describe(statement)} is not in a choice`);
      const shorthand = parent.keyword === 'choice' && statement.keyword !== 'case';
      const holder = shorthand
        ? this.draft(parent, { ...statement, keyword: 'case', children: [] }, module)
        : undefined;
      const draft = this.draft(holder ?? parent, statement, module);
      this.add(draft, statement.children, module);
      if (statement.keyword === 'rpc' || statement.keyword === 'action')
        for (const keyword of ['input', 'output'])
          if (!draft.children.some((child) => child.keyword === keyword))
            this.draft(draft, { ...statement, keyword, argument: '', children: [] }, module);
      return [holder ?? draft];
    });
  }

  private draft(parent: Parent, statement: Statement, module: Module): Draft {
    const { keyword, argument, children } = statement;
    this.count(statement);
    if (parent.depth >= MAX_DEPTH)
      throw new SchemaError(statement, `the schema is deeper than ${MAX_DEPTH} levels`);
    const draft: Draft = {
      keyword,
      name: argument || keyword,
      module,
      statement,
      properties: children.filter((child) => !NODES.has(child.keyword)),
      inheritedWhens: [],
      children: [],
      depth: parent.depth + 1,
    };
    parent.children.push(draft);
    return draft;
  }

  private use(parent: Parent, uses: Statement, module: Module): Draft[] {
    const { modules, groupings } = this;
    const grouping = modules.definition('grouping', uses);
    this.count(uses);
    if (groupings.has(grouping)) throw new SchemaError(uses, `${describe(grouping)} uses itself`);
    if (groupings.size >= MAX_GROUPING_CHAIN)
      throw new SchemaError(uses, `groupings use each other more than ${MAX_GROUPING_CHAIN} deep`);
    groupings.add(grouping);
    const added = this.add(parent, grouping.children, module);
    groupings.delete(grouping);
    const targetOf = (at: Statement): Draft => follow(modules, added, at, module) ?? missingTarget(at);
    for (const augment of all(uses.children, 'augment')) this.augment(targetOf(augment), augment, module);
    for (const refinement of all(uses.children, 'refine')) refine(targetOf(refinement), refinement);
    return passConditions(uses, added);
  }

  private augment(target: Draft, augment: Statement, module: Module): void {
    if (!AUGMENTABLE.has(target.keyword))
      throw new SchemaError(augment, `${describe(target.statement)} cannot be augmented`);
    passConditions(augment, this.add(target, augment.children, module));
  }

  private count(statement: Statement): void {
    if (++this.nodes > MAX_NODES)
      throw new SchemaError(statement, `the schema expands to over ${MAX_NODES} nodes`);
  }
}

function passConditions({ children }: Statement, drafts: Draft[]): Draft[] {
  for (const draft of drafts) {
    draft.properties.push(...all(children, 'if-feature'));
    draft.inheritedWhens.push(...all(children, 'when'));
  }
  return drafts;
}
