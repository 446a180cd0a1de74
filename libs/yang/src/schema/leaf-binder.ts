import { excerpt, SchemaError } from '../errors';
import type { ModuleSet } from '../modules/module-set';
import { all, first, type Statement } from '../syntax/statement';
import type { LeafrefType, Type } from '../types/type';
import type { TypeCompiler } from '../types/type-compiler';
import { readValue, Refusal } from '../types/values';
import type { Draft } from './draft';
import { childOf, type SchemaNode, schemaPath } from './schema';

const MAX_CHAIN = 100;
const MAX_ALTERNATIVES = 1000;

const alternativesIn = (type: Type | undefined): number =>
  type?.kind === 'union'
    ? type.members.reduce((sum, member) => sum + alternativesIn(member), 0)
    : type?.kind === 'leafref'
      ? alternativesIn(type.target)
      : 1;

/** Gives leaves their types and defaults once the tree is whole, since a leafref takes the type of another leaf. */
export class LeafBinder {
  private readonly bound = new Set<SchemaNode>();
  private readonly open = new Set<SchemaNode>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly types: TypeCompiler,
    private readonly drafts: ReadonlyMap<SchemaNode, Draft>,
  ) {}

  run(): void {
    for (const node of this.drafts.keys()) this.bind(node);
    for (const [node, { properties }] of this.drafts) this.addDefaults(node, properties);
  }

  private bind(leaf: SchemaNode): Type {
    const statement = first(this.drafts.get(leaf)?.properties ?? [], 'type');
    if (!statement || this.bound.has(leaf)) return leaf.type;
    if (this.open.has(leaf) || this.open.size > MAX_CHAIN)
      throw new SchemaError(statement, `the leafrefs from ${schemaPath(leaf)} go in a circle, or too far`);
    this.open.add(leaf);
    const resolve = (type: Type): Type => {
      if (type.kind === 'union') return { ...type, members: type.members.map(resolve) };
      return type.kind === 'leafref' ? { ...type, target: this.targetType(leaf, type, statement) } : type;
    };
    leaf.type = resolve(this.types.compile(statement).type);
    if (alternativesIn(leaf.type) > MAX_ALTERNATIVES)
      throw new SchemaError(statement, `the type has more than ${MAX_ALTERNATIVES} alternatives`);
    this.open.delete(leaf);
    this.bound.add(leaf);
    return leaf.type;
  }

  private targetType(leaf: SchemaNode, { path }: LeafrefType, at: Statement): Type | undefined {
    const { root } = path;
    let node: SchemaNode | undefined;
    if (root.kind === 'path' && typeof root.start === 'string') {
      node = root.start === 'root' ? leaf.schema.root : leaf;
      for (const { axis, module, name } of root.steps) {
        if (axis === 'parent') node = node?.parent;
        else if (axis !== 'self') node = node && childOf(node, name ?? '', module ?? leaf.module.name);
      }
    }
    if (node?.kind === 'leaf' || node?.kind === 'leaf-list') return this.bind(node);
    const problem = `the leafref ${excerpt(path.text)} leads to no leaf from ${schemaPath(leaf)}`;
    leaf.schema.flaws.push(new SchemaError(at, problem));
    return undefined;
  }

  private addDefaults(leaf: SchemaNode, properties: Statement[]): void {
    const type = first(properties, 'type');
    if (!type || leaf.mandatory || leaf.minElements > 0 || leaf.parent?.keys.includes(leaf)) return;
    const stated = all(properties, 'default');
    const inherited = this.types.compile(type).default;
    if (stated.length === 0 && !inherited) return;
    leaf.defaults = (stated.length === 0 && inherited ? [inherited] : stated).flatMap((at) => {
      const moduleOf = (prefix: string | undefined): string | undefined =>
        prefix === undefined ? this.modules.moduleAt(at).name : this.modules.prefixesAt(at).get(prefix);
      const value = readValue(leaf, at.argument, { form: 'module', moduleOf });
      if (!(value instanceof Refusal)) return [value];
      leaf.schema.flaws.push(new SchemaError(at, `the default ${excerpt(at.argument)} ${value.reason}`));
      return [];
    });
  }
}
