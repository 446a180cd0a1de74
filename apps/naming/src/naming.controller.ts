import { Body, Controller, Delete, Get, Header, HttpCode, Post, Query } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { FreeField, PageQuery, Parsed, Route, TextField } from '@trunkline/runtime';
import { NameRepository } from './names/name.repository';
import { NamingService } from './names/naming.service';
import { PolicyService } from './policies/policy.service';

class PolicyQuery {
  @TextField({ required: true, maxLength: 255 }) policyName!: string;
}

class PolicyInput {
  @TextField({ required: true, maxLength: 255 }) policyName!: string;
  @FreeField({ required: true, description: 'The policy, as JSON or as a string that holds it' })
  policyValue: unknown;
}

class HelloQuery {
  @TextField() name?: string;
}

const ELEMENTS = ApiBody({
  schema: {
    type: 'object',
    required: ['elements'],
    properties: {
      useDb: { type: 'boolean' },
      elements: {
        type: 'array',
        items: { type: 'object', required: ['external-key'], additionalProperties: { type: 'string' } },
      },
    },
  },
});

@ApiTags('naming')
@Controller('web/service')
export class NamingController {
  constructor(
    private readonly naming: NamingService,
    private readonly names: NameRepository,
    private readonly policies: PolicyService,
  ) {}

  @Post('v1/genNetworkElementName')
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Generate names, or record those given as resource-value' })
  @ELEMENTS
  async assign(@Body() body: unknown): Promise<object> {
    return { elements: await this.naming.assign(body) };
  }

  @Delete('v1/genNetworkElementName')
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Release every name under each external-key' })
  @ELEMENTS
  async release(@Body() body: unknown): Promise<object> {
    return { elements: await this.naming.release(body) };
  }

  @Get('v1/names')
  @ApiOperation({ summary: 'The names that are held, 1,000 at a time by default' })
  async held(@Query(Parsed) page: PageQuery): Promise<object> {
    return { elements: await this.names.held(page) };
  }

  @Post('v1/addPolicy')
  @HttpCode(200)
  @Route({ access: 'designer' })
  @ApiOperation({ summary: 'Add or replace a naming policy' })
  async addPolicy(@Body(Parsed) { policyName, policyValue }: PolicyInput): Promise<object> {
    await this.policies.save(policyName, policyValue);
    return { status: 'Policy added successfully' };
  }

  @Get('v1/getpolicyresponse')
  @Header('content-type', 'application/json')
  @ApiOperation({ summary: 'The stored text of a policy' })
  policy(@Query(Parsed) { policyName }: PolicyQuery): Promise<string> {
    return this.policies.text(policyName);
  }

  @Get('hello')
  @ApiOperation({ summary: 'Health, as naming clients probe it' })
  hello(@Query(Parsed) { name }: HelloQuery): object {
    return { message: `Hello ${name || 'world'}!` };
  }
}
