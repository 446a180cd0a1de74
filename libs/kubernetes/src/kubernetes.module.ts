import { Module } from '@nestjs/common';
import { Subscribers } from './callbacks/subscribers';
import { ClusterRegistry } from './clusters/cluster-registry';
import { Follower } from './following/follower';
import { Leases } from './following/leases';
import { Helm } from './helm/helm';
import { ReleaseRepository } from './releases/release.repository';
import { Releases } from './releases/releases';
import { KubernetesSettings } from './settings';

const SERVICES = [KubernetesSettings, ClusterRegistry, Helm, Releases, Follower, Leases, Subscribers];

/** Apps in one process share these, and so one limit on the number of Helm processes. */
@Module({ providers: [...SERVICES, ReleaseRepository], exports: SERVICES })
export class KubernetesModule {}
