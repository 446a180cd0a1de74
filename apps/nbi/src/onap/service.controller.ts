import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { IntegerField, Parsed, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { Specifications } from '../catalog/specifications';
import { type RunningService, ServiceInventory } from '../inventory/service-inventory';
import { GENERIC_CUSTOMER } from '../orders/order';
import { BASE_PATH, FieldsQuery, project, rowsOf, sendList } from './listing';

class ServiceQuery {
  @TextField({ maxLength: 200, description: 'The customer; generic by default' }) 'relatedParty.id'?: string;
  @TextField({ maxLength: 200 }) 'serviceSpecification.id'?: string;
  @TextField() 'serviceSpecification.name'?: string;
  @TextField() id?: string;
  @TextField() fields?: string;
  @IntegerField({ description: 'A page number, from 0' }) offset?: number;
  @IntegerField() limit?: number;
}

@ApiTags('service')
@Controller(`${BASE_PATH}/service`)
export class ServiceController {
  constructor(
    private readonly inventory: ServiceInventory,
    private readonly specifications: Specifications,
  ) {}

  @Get()
  @ApiOperation({ summary: "List a customer's services" })
  async list(@Query(Parsed) query: ServiceQuery, @Res() reply: FastifyReply): Promise<void> {
    const modelId = query['serviceSpecification.id'];
    const type = modelId
      ? (await this.specifications.find(modelId))?.details.name
      : query['serviceSpecification.name'];
    const services = (await this.inventory.ofCustomer(query['relatedParty.id'] || GENERIC_CUSTOMER.id))
      .filter(
        (service) => (!modelId && !type) || service.type === type || (modelId && service.modelId === modelId),
      )
      .filter(({ id }) => !query.id || id === query.id);
    const { offset = 0, limit = Infinity } = rowsOf(query);
    sendList(reply, services.slice(offset, offset + limit).map(toSummary), services.length, query.fields);
  }

  @Get(':id')
  @ApiOperation({ summary: 'A service with its supporting resources' })
  async get(@Param('id') id: string, @Query(Parsed) { fields }: FieldsQuery): Promise<unknown> {
    const service = await this.inventory.get(id);
    const details = {
      ...toSummary(service),
      type: 'service-instance',
      '@type': 'serviceONAP',
      serviceSpecification: {
        name: service.type,
        id: service.modelId,
        invariantUUID: service.modelInvariantId,
        '@type': 'ONAPservice',
      },
      supportingResource: service.resources.map((resource) => ({
        id: resource.id,
        name: resource.name,
        status: resource.provisioningStatus,
        modelInvariantId: resource.modelInvariantId,
        modelVersionId: resource.modelId,
        '@referredType': 'ONAP resource',
      })),
    };
    return project(details, fields);
  }
}

/** `relatedParty` is a single object: onapsdk crashes on a list. */
function toSummary({ id, name, status, type, modelId, customerId }: RunningService): object {
  return {
    id,
    name,
    href: `service/${id}`,
    state: status,
    serviceSpecification: { name: type, id: modelId },
    relatedParty: { id: customerId, role: 'ONAPcustomer' },
  };
}
