import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, Peers, relatedTo } from '@trunkline/clients';
import { type CloudTenant, CNFM_LABEL } from '@trunkline/contracts';
import { asText, DomainError, isTransient, log, messageOf } from '@trunkline/runtime';
import type { Deployment, Instance } from '../instances/instance';

/** An instance's generic-vnf in A&AI, and a vf-module for each item. A VNF that SO made stays SO's to change. */
@Injectable()
export class VnfRecords {
  private readonly isKept: boolean;

  constructor(
    private readonly aai: AaiClient,
    peers: Peers,
  ) {
    this.isKept = peers.has('aai');
  }

  /** The service instance and the tenant that the VNF belongs to. Refuses any that A&AI does not have. */
  async linksOf({ parameters }: Instance, tenant: CloudTenant | undefined): Promise<string[]> {
    if (!this.isKept) return [];
    const serviceId = asText(parameters.serviceInstanceId);
    const [service] = serviceId
      ? await this.aai.locate(aaiUri.serviceById(serviceId), 'service-instance')
      : [];
    if (serviceId && !service)
      throw new DomainError('invalid', `The service instance ${serviceId} is not in A&AI`);
    await this.checkTenant(tenant);
    return [service?.uri ?? [], tenant ? aaiUri.tenant(tenant) : []].flat();
  }

  async checkTenant(tenant: CloudTenant | undefined): Promise<void> {
    if (this.isKept && tenant && !(await this.aai.get(`${aaiUri.tenant(tenant)}?nodes-only`)))
      throw new DomainError(
        'invalid',
        `The tenant ${tenant.tenantId} of ${tenant.cloudOwner}/${tenant.regionId} is not in A&AI`,
      );
  }

  /** The instance stands even if A&AI went away just now: `prepare` makes up for it. */
  async created(instance: Instance, links: string[]): Promise<void> {
    await this.addVnf(instance, links).catch((error: unknown) => {
      log[isTransient(error) ? 'warn' : 'error'](
        { instance: instance.id, reason: messageOf(error) },
        'could not record a VNF',
      );
    });
  }

  /** Before the releases, whose objects are linked to these. */
  async prepare(instance: Instance, { tenant, items }: Deployment): Promise<void> {
    if (!this.isKept) return;
    if (!(await this.aai.get(`${aaiUri.vnf(instance.id)}?nodes-only`)))
      await this.addVnf(instance, await this.linksOf(instance, undefined));
    const link = tenant && { 'related-link': aaiUri.tenant(tenant) };
    await this.aai.upsert([
      ...(link
        ? [
            {
              action: 'put' as const,
              uri: `${aaiUri.vnf(instance.id)}/relationship-list/relationship`,
              body: link,
            },
          ]
        : []),
      ...items.map(({ moduleId, name }) => ({
        action: 'put' as const,
        uri: aaiUri.vfModule(instance.id, moduleId),
        body: {
          'vf-module-name': name,
          'is-base-vf-module': true,
          'orchestration-status': 'Created',
          'data-owner': CNFM_LABEL,
        },
      })),
    ]);
  }

  /** After the releases: removes the modules that are no longer there, and sets the statuses. */
  async conclude({ id, name }: Instance, deployment: Deployment | null): Promise<void> {
    const vnf = this.isKept ? await this.aai.get(`${aaiUri.vnf(id)}?depth=1&nodes-only`) : undefined;
    if (!vnf) return;
    const { 'vf-module': modules = [] } = (vnf['vf-modules'] ?? {}) as Record<
      string,
      Record<string, string>[]
    >;
    const wanted = new Set(deployment?.items.map(({ moduleId }) => moduleId));
    for (const { 'vf-module-id': moduleId = '', 'data-owner': owner } of modules)
      if (owner === CNFM_LABEL && !wanted.has(moduleId)) await this.aai.remove(aaiUri.vfModule(id, moduleId));
    const own = { 'vnf-name': name, 'orchestration-status': deployment ? 'Active' : 'Deactivated' };
    await this.aai.bulk([
      ...[...wanted].map((moduleId) => ({
        action: 'patch' as const,
        uri: aaiUri.vfModule(id, moduleId),
        body: { 'orchestration-status': 'Active' },
      })),
      ...(vnf['data-owner'] === CNFM_LABEL
        ? [{ action: 'patch' as const, uri: aaiUri.vnf(id), body: own }]
        : []),
    ]);
  }

  async renamed({ id, name }: Instance): Promise<void> {
    if (await this.owns(id)) await this.aai.patch(aaiUri.vnf(id), { 'vnf-name': name });
  }

  async deleted({ id }: Instance): Promise<void> {
    if (await this.owns(id)) await this.aai.remove(aaiUri.vnf(id));
  }

  private async owns(id: string): Promise<boolean> {
    return this.isKept && (await this.aai.get(`${aaiUri.vnf(id)}?nodes-only`))?.['data-owner'] === CNFM_LABEL;
  }

  private async addVnf({ id, name, parameters, descriptor }: Instance, links: string[]): Promise<void> {
    if (!this.isKept) return;
    await this.aai.create(aaiUri.vnf(id), {
      'vnf-name': name,
      'vnf-type': `${asText(parameters.serviceInstanceName) ?? descriptor.applicationName}/${name}`,
      'service-id': asText(parameters.serviceInstanceId),
      'operational-status': 'Created',
      'orchestration-status': 'Created',
      'data-owner': CNFM_LABEL,
      'data-source': CNFM_LABEL,
      ...relatedTo(links),
    });
  }
}
