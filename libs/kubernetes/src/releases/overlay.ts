import { PeerError } from '@trunkline/clients';
import { DomainError } from '@trunkline/runtime';
import type { ClusterApi } from '../clusters/cluster-api';
import { keyOf, type KubeObject, type ObjectRef, refOf } from '../objects';
import type { Place } from './release';

const MAX_ATTEMPTS = 5;

/** Objects that are laid over a release. They carry Helm's marks of ownership, so no other release's is touched. */
export class Overlay {
  private readonly marks: Record<string, string>;

  constructor(
    private readonly api: ClusterApi,
    private readonly place: Place,
  ) {
    this.marks = {
      'meta.helm.sh/release-name': place.name,
      'meta.helm.sh/release-namespace': place.namespace,
    };
  }

  /** Writes `wanted`. Of what was written before and is not wanted now, the chart's objects are put back and others deleted. */
  async apply(wanted: KubeObject[], before: ObjectRef[], chart: KubeObject[]): Promise<void> {
    const [overlay, originals] = [this.byKey(wanted), this.byKey(chart)];
    for (const object of overlay.values()) await this.write(object);
    for (const ref of before.filter((each) => !overlay.has(keyOf(each))).reverse()) {
      const original = originals.get(keyOf(ref));
      if (original) await this.write(original);
      else await this.remove([ref]);
    }
  }

  async remove(refs: ObjectRef[]): Promise<void> {
    for (const ref of refs) if (this.owns(await this.api.get(ref))) await this.api.delete(ref);
  }

  private byKey(objects: KubeObject[]): Map<string, KubeObject> {
    return new Map(objects.map((object) => [keyOf(refOf(object, this.place.namespace)), object]));
  }

  private owns(object: KubeObject | undefined): boolean {
    return Object.entries(this.marks).every(
      ([name, value]) => object?.metadata.annotations?.[name] === value,
    );
  }

  private async write(object: KubeObject, attempt = 1): Promise<void> {
    const ref = refOf(object, this.place.namespace);
    const present = await this.api.get(ref);
    if (present && !this.owns(present))
      throw new DomainError('conflict', `The ${ref.kind} ${ref.name} exists and belongs to something else`);
    // What controllers have put into the metadata stays, and the version guards against a change meanwhile.
    const metadata = {
      ...object.metadata,
      ...present?.metadata,
      labels: {
        ...present?.metadata.labels,
        ...object.metadata.labels,
        'app.kubernetes.io/managed-by': 'Helm',
      },
      annotations: { ...present?.metadata.annotations, ...object.metadata.annotations, ...this.marks },
    };
    try {
      await (present
        ? this.api.replace(ref, { ...object, metadata })
        : this.api.create(ref, { ...object, metadata }));
    } catch (error) {
      if (!(error instanceof PeerError) || error.peerStatus !== 409 || attempt === MAX_ATTEMPTS) throw error;
      await this.write(object, attempt + 1);
    }
  }
}
