import type { Archive } from '@trunkline/archive';
import { asList, DomainError, type Fields, isTransient, messageOf, own } from '@trunkline/runtime';
import { ABSTRACT, readServiceFiles, revise, revisionOf, type ServicePackage } from '@trunkline/tosca';
import { IsNull, Not } from 'typeorm';
import { Asset } from '../catalog/asset.entity';
import type { Assets } from '../catalog/assets';
import { NodeFilter } from './node-filter';

const OPEN_DIRECTIVES: unknown[] = ['select', 'selectable', 'substitute', 'substitutable'];
const MAX_OBJECTIONS = 5;

/** The filter of a node that the catalog is to fill. In SDC's packages a directive says so. */
export function filterOf(name: string, node: Fields = {}): NodeFilter | undefined {
  const isOpen =
    node.type === `trunkline.nodes.${ABSTRACT}` ||
    asList(node.directives).some((each) => OPEN_DIRECTIVES.includes(each));
  return isOpen && node.node_filter !== undefined ? new NodeFilter(name, node.node_filter) : undefined;
}

/** Reads a service, with each abstract network function replaced by the newest certified resource that passes its filter. */
export async function readResolved(
  assets: Assets,
  original: Archive,
  known?: ServicePackage,
): Promise<{ files: Archive; found: ServicePackage }> {
  const written = known ?? (await readServiceFiles(original));
  const { links } = revisionOf(original);
  const notes: string[] = [];
  let files = original;
  for (const { instanceName, kind, type } of written.model.resources) {
    if (own(links, instanceName) || (type !== ABSTRACT && kind !== 'vnf' && kind !== 'pnf')) continue;
    try {
      const filter = filterOf(instanceName, own(written.nodes, instanceName));
      if (!filter) continue;
      const { rival, ...choice } = await choose(assets, instanceName, filter);
      files = revise(files, { link: { nodes: [instanceName], ...choice } });
      if (rival)
        notes.push(
          `${instanceName} became ${choice.resource.name}, the newest match; ${rival.name} matches too`,
        );
    } catch (error) {
      // A node of SDC's is a resource in its own right, and stays one.
      if (type === ABSTRACT || isTransient(error)) throw error;
      notes.push(messageOf(error));
    }
  }
  const found = files === original ? written : await readServiceFiles(files);
  return {
    files,
    found: { ...found, model: { ...found.model, warnings: [...found.model.warnings, ...notes] } },
  };
}

async function choose(
  assets: Assets,
  node: string,
  filter: NodeFilter,
): Promise<{ resource: Asset; files: Archive; rival?: Asset }> {
  const candidates = await assets.entities.find(Asset, {
    where: { kind: 'resources', state: 'CERTIFIED', networkFunction: Not(IsNull()) },
    order: { updatedAt: 'DESC', uuid: 'ASC' },
  });
  const matches = candidates.filter((each) => filter.objectionTo(each) === undefined);
  for (const resource of matches) {
    const files = await assets.ownFiles(resource);
    const rival = matches.find((each) => each.hasTemplate && each.invariantUuid !== resource.invariantUuid);
    if (files) return { resource, files, rival };
  }
  const objections = candidates
    .toSorted((one, other) => Number(other.hasTemplate) - Number(one.hasTemplate))
    .slice(0, MAX_OBJECTIONS)
    .map((each) => `${each.name} ${each.version} ${filter.objectionTo(each) ?? 'has no package of its own'}`);
  throw new DomainError(
    'conflict',
    [`No network function in the catalog passes the filter of ${node}`, ...objections].join('; '),
  );
}
