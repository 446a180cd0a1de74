import { Injectable } from '@nestjs/common';
import { AaiClient, Peers } from '@trunkline/clients';
import { Database } from '@trunkline/database';
import { ClusterRegistry } from '../clusters/cluster-registry';
import type { App, Release } from '../releases/release';
import { releaseChanged, ReleaseRepository } from '../releases/release.repository';
import { FollowedRelease, type Keeper } from './followed-release';
import { InventoryMirror } from './inventory-mirror';
import { type Duty, Leases } from './leases';
import { Repeater } from './repeater';
import { Watches } from './watches';

/** Watches the objects of an app's releases, from one of its replicas. */
@Injectable()
export class Follower {
  constructor(
    private readonly database: Database,
    private readonly repository: ReleaseRepository,
    private readonly clusters: ClusterRegistry,
    private readonly leases: Leases,
    private readonly aai: AaiClient,
    private readonly peers: Peers,
  ) {}

  follow(app: App, keeper: Keeper): void {
    this.leases.offer(releaseChanged(app), () => this.begin(app, keeper));
  }

  private begin(app: App, keeper: Keeper): Duty {
    const { database, repository, clusters } = this;
    const watches = new Watches(clusters);
    const followed = new Map<string, FollowedRelease>();
    const forgotten = ({ id }: Release): void => {
      void followed.get(id)?.stop();
      followed.delete(id);
    };
    const around = { database, repository, clusters, watches, keeper, forgotten };
    let which: 'all' | 'unread' = 'all';
    const reader = new Repeater(`the releases of ${app}`, async () => {
      const asked = which;
      // A read that fails may still have marked its rows.
      which = 'all';
      const releases = await repository.read(app, asked);
      which = 'unread';
      for (const release of releases) {
        const known = followed.get(release.id);
        if (known) known.update(release);
        else followed.set(release.id, new FollowedRelease(release, this.mirrorFor(release), around));
      }
    });
    return {
      wake: reader.wake,
      async stop() {
        await reader.stop();
        const stops = [...followed.values()].map((each) => each.stop());
        watches.close();
        await Promise.all(stops);
      },
    };
  }

  private mirrorFor(release: Release): InventoryMirror | undefined {
    return this.peers.has('aai') ? new InventoryMirror(this.aai, this.repository, release) : undefined;
  }
}
