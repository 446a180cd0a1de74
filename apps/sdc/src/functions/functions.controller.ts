import { Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { AaiClient, keysIn, relatedUris } from '@trunkline/clients';
import { Database } from '@trunkline/database';
import { DomainError, type Fields, PageQuery, Parsed } from '@trunkline/runtime';
import { Assets } from '../catalog/assets';
import { ExternalApi } from '../catalog/catalog-http';
import { descriptorOf } from './descriptor';

@ExternalApi('network functions', 'catalog/resources/:uuid')
export class FunctionsController {
  constructor(
    private readonly database: Database,
    private readonly aai: AaiClient,
  ) {}

  @Get('networkFunctionDesc')
  @ApiOperation({ summary: 'A VNF, PNF or ASD in the form that they share' })
  async descriptor(@Param('uuid') uuid: string): Promise<Fields> {
    const asset = await new Assets(this.database.entities).get('resources', uuid);
    if (!asset.networkFunction)
      throw new DomainError('notFound', `${asset.name} ${asset.version} describes no VNF, PNF or ASD`);
    return descriptorOf(asset, asset.networkFunction);
  }

  @Get('pnfDevices')
  @ApiOperation({ summary: 'The devices in the inventory that run this version of a PNF, 100 at a time' })
  async devices(
    @Param('uuid') uuid: string,
    @Query(Parsed) { offset, limit = 100 }: PageQuery,
  ): Promise<Fields[]> {
    const { descriptorId, descriptorInvariantId } = await this.descriptor(uuid);
    const { items } = await this.aai.page('/nodes/pnfs', 'pnf', {
      filters: { 'model-version-id': uuid },
      offset,
      limit,
    });
    return items.map(({ node }) => {
      const [complex] = relatedUris(node, 'complex');
      return {
        nfId: node['pnf-id'],
        pnfName: node['pnf-name'],
        nfDescriptorId: descriptorId,
        nfDescriptorInvariantId: descriptorInvariantId,
        geographicLocationInfo: complex && {
          physicalLocationId: keysIn(complex, 'complex')[0],
          link: `/aai/latest${complex}`,
        },
      };
    });
  }
}
