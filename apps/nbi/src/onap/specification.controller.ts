import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { SdcClient } from '@trunkline/clients';
import { DomainError, IntegerField, Parsed, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { type Specification, Specifications } from '../catalog/specifications';
import { BASE_PATH, FieldsQuery, project, rowsOf } from './listing';
import { writeInputSchema, writeSpecification, writeSpecificationSummary } from './specification-writer';

class SpecificationQuery {
  @TextField() category?: string;
  @TextField() distributionStatus?: string;
  @TextField() name?: string;
  @TextField() version?: string;
  @TextField() fields?: string;
  @IntegerField({ description: 'A page number, from 0' }) offset?: number;
  @IntegerField() limit?: number;
}

@ApiTags('serviceSpecification')
@Controller(`${BASE_PATH}/serviceSpecification`)
export class SpecificationController {
  constructor(
    private readonly specifications: Specifications,
    private readonly sdc: SdcClient,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List what can be ordered' })
  async list(@Query(Parsed) query: SpecificationQuery): Promise<unknown> {
    const { category, distributionStatus, name, version } = query;
    const services = await this.sdc.services({
      category,
      distributionStatus,
      name,
      version,
      ...rowsOf(query),
    });
    return project(services.map(writeSpecificationSummary), query.fields);
  }

  @Get(':id')
  @ApiOperation({ summary: 'A specification with its resources; 206 if its package cannot be read' })
  async get(
    @Param('id') id: string,
    @Query(Parsed) { fields }: FieldsQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const specification = await this.existing(id);
    void reply
      .status(specification.model ? 200 : 206)
      .send(project(writeSpecification(specification), fields));
  }

  @Get(':id/specificationInputSchema')
  @ApiOperation({ summary: 'The characteristics that an order can give' })
  async inputSchema(@Param('id') id: string): Promise<object> {
    return writeInputSchema((await this.existing(id)).model);
  }

  private async existing(id: string): Promise<Specification> {
    const specification = await this.specifications.find(id);
    if (!specification) throw new DomainError('notFound', `There is no service specification ${id}`);
    return specification;
  }
}
