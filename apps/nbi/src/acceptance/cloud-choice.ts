import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri } from '@trunkline/clients';
import type { CloudTenant } from '@trunkline/contracts';
import { asList, asRecord, asText, type Fields } from '@trunkline/runtime';
import { NbiSettings } from '../settings';

type CloudWish = Pick<CloudTenant, 'regionId'> & Partial<CloudTenant>;

/** A tenant, or why there is none. */
export type CloudAnswer = CloudTenant | string;

const REGION_NAMES = ['cloudRegion', 'lcpCloudRegionId'];
const CLOUD_NAMES = [...REGION_NAMES, 'cloudOwner', 'tenantId'];

/** Of values that the model has no use for: the cloud that they choose, and the names that do so. */
export function cloudIn(values: Fields): { wish?: CloudWish; names: string[] } {
  const [regionId] = REGION_NAMES.flatMap((name) => asText(values[name]) ?? []);
  if (regionId === undefined) return { names: [] };
  const wish = { regionId, cloudOwner: asText(values.cloudOwner), tenantId: asText(values.tenantId) };
  return { wish, names: CLOUD_NAMES };
}

/** Finds the tenant in which an item's service is built. */
@Injectable()
export class CloudChoice {
  constructor(
    private readonly aai: AaiClient,
    private readonly settings: NbiSettings,
  ) {}

  async byDefault(): Promise<CloudAnswer> {
    const { cloudOwner, regionId, tenantId } = this.settings;
    const answer = await this.tenantOf({ cloudOwner, regionId }, tenantId);
    return typeof answer === 'string' ? `${answer}; see TRUNKLINE_NBI_TENANT_ID` : answer;
  }

  async byWish(wish: CloudWish): Promise<CloudAnswer> {
    return (
      (await this.find(wish)) ??
      `A&AI has no cloud region ${[wish.cloudOwner ?? [], wish.regionId].flat().join('/')}`
    );
  }

  /** A place such as `Region`, `Owner/Region` or `Owner/Region/tenant`. Any other is an address, unless it says otherwise. */
  async byPlaces(places: unknown): Promise<CloudAnswer | undefined> {
    for (const place of asList(places).map(asRecord)) {
      const kinds = [place.role, place['@type'], place['@referredType']].map(asText).join();
      const wishes = [place.id, place.name].flatMap((text) => wishIn(asText(text) ?? ''));
      for (const wish of wishes) {
        const answer = await this.find(wish);
        if (answer) return answer;
      }
      if (/cloud|region/i.test(kinds) && !/geographic/i.test(kinds))
        return wishes[0] ? this.byWish(wishes[0]) : 'The place has no id such as CloudOwner/RegionOne';
    }
    return undefined;
  }

  /** Undefined if there is no such region. */
  private async find({ cloudOwner, regionId, tenantId }: CloudWish): Promise<CloudAnswer | undefined> {
    const uri = `${aaiUri.search('cloud-regions', 'cloud-region-id', regionId)}&nodes-only`;
    const owners = (await this.aai.list(uri, 'cloud-region')).map((region) => String(region['cloud-owner']));
    const owner = cloudOwner ?? (owners.length === 1 ? owners[0] : undefined) ?? this.settings.cloudOwner;
    if (owners.includes(owner)) return this.tenantOf({ cloudOwner: owner, regionId }, tenantId);
    return cloudOwner || owners.length === 0
      ? undefined
      : `${owners.join(' and ')} each have a region ${regionId}; name the owner`;
  }

  private async tenantOf(
    region: Omit<CloudTenant, 'tenantId'>,
    wanted: string | undefined,
  ): Promise<CloudAnswer> {
    const filter = wanted === undefined ? '' : `&tenant-id=${encodeURIComponent(wanted)}`;
    const tenants = await this.aai.list(`${aaiUri.region(region)}/tenants?nodes-only${filter}`, 'tenant');
    const ids = tenants.map((tenant) => String(tenant['tenant-id']));
    const tenantId = ids.length === 1 ? ids[0] : ids.find((id) => id === this.settings.tenantId);
    return tenantId
      ? { ...region, tenantId }
      : `${region.cloudOwner}/${region.regionId} has ${ids.length} tenants that fit`;
  }
}

function wishIn(text: string): CloudWish[] {
  const parts = text.split('/').map((part) => part.trim());
  if (text.length > 600 || parts.length > 3 || parts.includes('')) return [];
  const [first = '', regionId, tenantId] = parts;
  return [regionId === undefined ? { regionId: first } : { cloudOwner: first, regionId, tenantId }];
}
