import { Body, Controller, Delete, Get, HttpCode, Param, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { DomainError, InvalidInput, PageQuery, Parsed, Route } from '@trunkline/runtime';
import { rpcNamed } from '../lcm/actions';
import { checkState } from '../saltstack/salt-command';
import { ConfigurationStore } from './configuration-store';
import { ActionMapping, SaltServer } from './configuration.dto';

const MAX_NAME = 200;

function checked(name: string): string {
  if (name.length > MAX_NAME) throw new DomainError('invalid', `A name has at most ${MAX_NAME} characters`);
  return name;
}

function knownRpc(action: string): string {
  const rpc = rpcNamed(action);
  if (!rpc) throw new DomainError('notFound', `${action} is not an action of the LCM API`);
  return rpc;
}

@ApiTags('configuration')
@Controller('appc/v1')
export class ConfigurationController {
  constructor(private readonly store: ConfigurationStore) {}

  /** For `admin`, since it names the program that is run. */
  @Put('servers/:name')
  @ApiOperation({ summary: 'Register a Salt master. Doing so again forgets its pinned host key' })
  async putServer(@Param('name') name: string, @Body(Parsed) server: SaltServer): Promise<object> {
    if (!server.password && !server.privateKey)
      throw new InvalidInput([{ path: 'password', message: 'or privateKey is required' }]);
    await this.store.putServer(checked(name), server);
    return this.server(name);
  }

  @Get('servers/:name')
  @ApiOperation({ summary: 'A Salt master, without its login' })
  async server(@Param('name') name: string): Promise<object> {
    return Object.assign(await this.store.server(name), { password: undefined, privateKey: undefined });
  }

  @Delete('servers/:name')
  @HttpCode(204)
  @ApiOperation({ summary: 'Forget a Salt master' })
  removeServer(@Param('name') name: string): Promise<void> {
    return this.store.removeServer(name);
  }

  @Put('actions/:vnfType/:action')
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Map an action on a VNF type, or on *, to a Salt state' })
  async putMapping(
    @Param('vnfType') vnfType: string,
    @Param('action') action: string,
    @Body(Parsed) mapping: ActionMapping,
  ): Promise<object> {
    checkState(mapping.slsName, mapping.nodeList);
    await this.store.server(mapping.server);
    await this.store.putMapping(checked(vnfType), knownRpc(action), mapping);
    return mapping;
  }

  @Get('actions')
  @ApiOperation({ summary: 'The mapped actions' })
  mappings(@Query(Parsed) page: PageQuery): Promise<object[]> {
    return this.store.mappings(page);
  }

  @Delete('actions/:vnfType/:action')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Remove a mapping' })
  removeMapping(@Param('vnfType') vnfType: string, @Param('action') action: string): Promise<void> {
    return this.store.removeMapping(vnfType, knownRpc(action));
  }
}
