import { applyDecorators, Controller, Delete, HttpCode, Post, Req } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { MEBIBYTE, originOf, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import type { Kind, RequestAction } from '../planning/plan';
import { apiVersion, VersionHeaders } from '../requests/api-version';
import { callOf } from './call';
import { Intake } from './intake.service';
import { RequestBody } from './request.dto';

type Request = FastifyRequest<{
  Params: { version: string; serviceId?: string; vnfId?: string; resourceId?: string };
}>;

const Operation = (method: typeof Post, path: string, summary: string): MethodDecorator =>
  applyDecorators(
    method(path),
    HttpCode(202),
    Route({ access: 'operator', maxBytes: 4 * MEBIBYTE }),
    VersionHeaders(),
    ApiOperation({ summary }),
    ApiBody({ type: RequestBody }),
    ...[...path.matchAll(/:(\w+)/g)].map(([, name = '']) => ApiParam({ name, type: String })),
  );

@ApiTags('instantiation')
@ApiParam({ name: 'version', enum: ['v5', 'v6', 'v7'] })
@Controller('onap/so/infra/serviceInstantiation/:version/serviceInstances')
export class InstantiationController {
  constructor(private readonly intake: Intake) {}

  @Operation(Post, '', 'Create a service; a macro request creates its resources too')
  createService(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'service');
  }

  @Operation(Delete, ':serviceId', 'Delete a service; a macro request deletes its resources too')
  deleteService(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'service');
  }

  @Operation(Post, ':serviceId/networks', 'Add a network')
  createNetwork(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'network');
  }

  @Operation(Delete, ':serviceId/networks/:resourceId', 'Delete a network')
  deleteNetwork(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'network');
  }

  @Operation(Post, ':serviceId/vnfs', 'Add a VNF; a macro request adds its modules too')
  createVnf(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'vnf');
  }

  @Operation(Delete, ':serviceId/vnfs/:vnfId', 'Delete a VNF; a macro request deletes its modules too')
  deleteVnf(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'vnf');
  }

  @Operation(Post, ':serviceId/vnfs/:vnfId/vfModules', 'Add a module')
  createModule(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'vfModule');
  }

  @Operation(Delete, ':serviceId/vnfs/:vnfId/vfModules/:resourceId', 'Delete a module')
  deleteModule(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'vfModule');
  }

  @Operation(Post, ':serviceId/vnfs/:vnfId/volumeGroups', 'Add a volume group')
  createVolumeGroup(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'volumeGroup');
  }

  @Operation(Delete, ':serviceId/vnfs/:vnfId/volumeGroups/:resourceId', 'Delete a volume group')
  deleteVolumeGroup(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'volumeGroup');
  }

  @Operation(Post, ':serviceId/cnfs', 'Add a CNF that an ASD describes')
  createCnf(@Req() request: Request): Promise<object> {
    return this.submit(request, 'createInstance', 'vnf', true);
  }

  @Operation(Delete, ':serviceId/cnfs/:vnfId', 'Delete a CNF')
  deleteCnf(@Req() request: Request): Promise<object> {
    return this.submit(request, 'deleteInstance', 'vnf', true);
  }

  @Operation(Post, ':serviceId/vnfs/:vnfId/healthcheck', 'Check a VNF that runs on Kubernetes')
  healthCheck(@Req() request: Request): Promise<object> {
    return this.submit(request, 'healthCheck', 'vnf');
  }

  @Operation(Post, ':serviceId/vnfs/:vnfId/upgradeCnf', 'Upgrade it to another model or other values')
  upgradeCnf(@Req() request: Request): Promise<object> {
    return this.submit(request, 'upgradeCnf', 'vnf');
  }

  private async submit(request: Request, action: RequestAction, scope: Kind, isCnf = false): Promise<object> {
    const { headers, params, body } = request;
    const { version, ...ids } = params;
    const call = callOf(headers, ids, { action, scope, isCnf, apiVersion: apiVersion(version, 5, 7) });
    const { requestId } = call;
    const instanceId = await this.intake.submit(call, body);
    const requestSelfLink = `${originOf(request)}/onap/so/infra/orchestrationRequests/v7/${requestId}`;
    return { requestReferences: { requestId, instanceId, requestSelfLink } };
  }
}
