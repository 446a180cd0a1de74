import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { type Resource, ResourceInventory } from '../inventory/resource-inventory';
import { FieldsQuery, project, sendPage } from '../search/projection';
import { ListQuery, pathsOf, rowsOf } from './listing';

@ApiTags('resource')
@Controller(pathsOf('resource'))
export class ResourceController {
  constructor(private readonly inventory: ResourceInventory) {}

  @Get()
  @ApiOperation({ summary: 'List VNFs, networks and PNFs' })
  async list(@Query(Parsed) query: ListQuery, @Res() reply: FastifyReply): Promise<void> {
    sendPage(reply, await this.inventory.list(rowsOf(query)), toWire, query.fields);
  }

  @Get(':id')
  @ApiOperation({ summary: 'A resource' })
  async get(@Param('id') id: string, @Query(Parsed) { fields }: FieldsQuery): Promise<unknown> {
    return project(toWire(await this.inventory.get(id)), fields);
  }
}

/** onapsdk needs each of the attributes up to `relatedParty`, and spells one of them so. */
function toWire(resource: Resource): object {
  return {
    id: resource.id,
    href: `resource/${encodeURIComponent(resource.id)}`,
    '@type': resource.type,
    '@baseType': resource.type === 'pnf' ? 'PhysicalResource' : 'LogicalResource',
    value: resource.name ?? resource.id,
    lifeCyleState: resource.status ?? null,
    resourceSpecification: { id: resource.modelId ?? null, invariantUUID: resource.modelInvariantId ?? null },
    relatedParty: resource.customerIds.map((id) => ({ id, role: 'ONAPcustomer' })),
    name: resource.name,
    serialNumber: resource.serialNumber,
    resourceCharacteristics: resource.properties.map(([name, value]) => ({ name, value })),
  };
}
