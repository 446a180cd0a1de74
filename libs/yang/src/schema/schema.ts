import type { SchemaError } from '../errors';
import type { Identities } from '../modules/identities';
import type { Module } from '../modules/module-set';
import { splitName } from '../syntax/statement';
import { ANY_STRING, type Type } from '../types/type';
import type { Scalar } from '../types/values';
import type { XPath } from '../xpath/expression';

export type NodeKind =
  'root' | 'container' | 'list' | 'leaf' | 'leaf-list' | 'anydata' | 'anyxml' | 'choice' | 'case';

export interface Condition {
  expression: XPath;
  /** A `when` that came with an augment, uses, choice or case is evaluated on the data node above. */
  onParent: boolean;
}

const NONE: readonly never[] = [];
const NO_CHILDREN = new Map<string, SchemaNode>();

/** A compiled set of modules. Operations and notifications are checked, but are no part of the tree. */
export class Schema {
  readonly root: SchemaNode = new SchemaNode(this, 'root', '', {
    name: '',
    revision: '',
    namespace: '',
    prefix: '',
  });
  /** Faults that real models have and that leave them usable, such as a leafref that leads nowhere. */
  readonly flaws: SchemaError[] = [];

  constructor(
    /** The implemented revision of each module, by name. */
    readonly modules: ReadonlyMap<string, Module>,
    /** Those, and older revisions that are only imported. */
    readonly allModules: readonly Module[],
    readonly identities: Identities,
  ) {}
}

export class SchemaNode {
  /** Its name in data and paths: the bare name, or `module:name` where siblings from several modules share it. */
  member: string;
  /** The data node above it; choices and cases do not count. */
  parent: SchemaNode | undefined;
  /** What stands directly in it, choices and cases included. */
  body: readonly SchemaNode[] = NONE;
  /** The data nodes in it, by `member`. */
  children: ReadonlyMap<string, SchemaNode> = NO_CHILDREN;
  /** The case that it is in for each choice between it and its parent. */
  cases: readonly (readonly [choice: SchemaNode, chosen: SchemaNode])[] = NONE;
  config = true;
  mandatory = false;
  presence = false;
  orderedByUser = false;
  minElements = 0;
  maxElements = Infinity;
  keys: readonly SchemaNode[] = NONE;
  /** Each `unique` statement's leaves. */
  uniques: readonly SchemaNode[][] = NONE;
  musts: readonly { expression: XPath; message: string | undefined }[] = NONE;
  whens: readonly Condition[] = NONE;
  type: Type = ANY_STRING;
  defaults: readonly Scalar[] = NONE;
  defaultCase: SchemaNode | undefined;

  constructor(
    readonly schema: Schema,
    readonly kind: NodeKind,
    readonly name: string,
    readonly module: Module,
  ) {
    this.member = name;
  }

  /** Whether it holds other nodes in data, as opposed to a value. */
  get isInterior(): boolean {
    return this.kind === 'container' || this.kind === 'list';
  }
}

export function childOf(parent: SchemaNode, name: string, module: string): SchemaNode | undefined {
  const child = parent.children.get(`${module}:${name}`) ?? parent.children.get(name);
  return child?.module.name === module ? child : undefined;
}

/** Finds a child as people name it: bare, or after its module's name or prefix, or the prefix of the top node. */
export function findChild(parent: SchemaNode, written: string): SchemaNode | undefined {
  const exact = parent.children.get(written);
  const [qualifier, name] = splitName(written);
  if (exact || qualifier === undefined) return exact;
  const named = [...parent.children.values()].filter((child) => child.name === name);
  return (
    named.find(({ module }) => module.name === qualifier) ??
    named.find(({ module }) => module.prefix === qualifier) ??
    (topOf(parent).module.prefix === qualifier ? parent.children.get(name) : undefined)
  );
}

/** The name as RFC 7951 writes it: with the module where that differs from the parent's. */
export const qualifiedName = ({ parent, module, name }: SchemaNode): string =>
  parent?.module.name === module.name ? name : `${module.name}:${name}`;

export const topOf = (node: SchemaNode): SchemaNode => (node.parent?.parent ? topOf(node.parent) : node);

/** The path of members from the root, without keys. */
export const schemaPath = ({ parent, member }: SchemaNode): string =>
  parent ? `${schemaPath(parent)}/${member}` : '';

/** The choice in which two siblings are in different cases, if there is one. */
export const choiceBetween = (one: SchemaNode, other: SchemaNode): SchemaNode | undefined =>
  one.cases.find(
    ([choice, chosen], level) => other.cases[level]?.[0] === choice && other.cases[level][1] !== chosen,
  )?.[0];
