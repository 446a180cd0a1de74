import { applyDecorators, Controller, Delete, Get, Param, Post, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { asRecord, decodeText, PageQuery, Parsed, Route } from '@trunkline/runtime';
import { parseYaml } from '@trunkline/tosca';
import type { FastifyRequest } from 'fastify';
import { Name } from '../bundles/bundle.dto';
import { required } from '../bundles/routes';
import { Change } from '../tasks/task-calls';
import { type Network, NetworkInput, networkInputIn } from './network';
import { Networks } from './networks';

class OwnerQuery {
  @Name() owner?: string;
}

type Request = FastifyRequest<{ Body: Buffer | undefined }>;

const Write = (route: MethodDecorator, summary: string): MethodDecorator =>
  applyDecorators(
    route,
    Route({ access: 'operator', raw: true }),
    ApiBody({ type: NetworkInput }),
    ApiOperation({ summary }),
  );

const inputOf = ({ body, query }: Request): NetworkInput =>
  networkInputIn(parseYaml(decodeText(body ?? Buffer.alloc(0)), 'The body'), asRecord(query));

@ApiTags('networks')
@Controller('v1/network')
export class NetworksController {
  constructor(private readonly networks: Networks) {}

  @Write(Post(), 'Create a virtual network, from these fields or from a Network resource in YAML')
  create(@Req() request: Request): Promise<Network> {
    const input = inputOf(request);
    return this.networks.save(required('name', input.name), input, 'refuse');
  }

  @Write(Put(':name'), 'Create a network, or change the addresses of one that has no ports')
  update(@Param('name') name: string, @Req() request: Request): Promise<Network> {
    return this.networks.save(name, inputOf(request), 'update');
  }

  @Get()
  @ApiOperation({ summary: 'List networks' })
  list(@Query(Parsed) page: PageQuery): Promise<Network[]> {
    return this.networks.list(page);
  }

  @Get(':name')
  @ApiOperation({ summary: 'A network, with its ports as OVN has them' })
  async get(@Param('name') name: string): Promise<object> {
    const { network, ports } = await this.networks.query(name);
    return {
      ...network,
      status: ports ? 'Ready' : 'Missing',
      ports: (ports ?? []).map((port) => ({
        name: port.name,
        ip_address: port.ipAddress,
        mac_address: port.macAddress,
      })),
    };
  }

  @Change(Delete(':name'), 204, 'Delete a network that has no ports')
  delete(@Param('name') name: string, @Query(Parsed) { owner }: OwnerQuery): Promise<void> {
    return this.networks.delete(name, owner);
  }
}
