import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { CNFM_ROOT, type RegisteredCluster } from '@trunkline/contracts';
import { ClusterRegistry, shown } from '@trunkline/kubernetes';
import { DomainError, IntegerField, Parsed, Route, TextField } from '@trunkline/runtime';
import { capacityOf, NODES } from './capacity';
import { ClusterEnrolment, EnrolmentQuery, toRegistered } from './cluster-enrolment';

class ClusterQuery {
  @IntegerField({ description: 'From 0' }) page?: number;
  @IntegerField({ min: 1, description: 'By default 100' }) size?: number;
  @TextField({ description: 'name, or name,desc' }) sort?: string;
  @TextField() cloudOwner?: string;
  @TextField() cloudRegion?: string;
}

class NodeQuery {
  @TextField() labelSelector?: string;
  @TextField() fieldSelector?: string;
  @TextField({ description: 'The same as fieldSelector' }) findSelector?: string;
}

const CLUSTERS = 'aslcm/v1/clusterconfigs';
const NOTHING = Buffer.alloc(0);

@ApiTags('clusters')
@Controller(CNFM_ROOT)
export class ClustersController {
  constructor(
    private readonly enrolment: ClusterEnrolment,
    private readonly clusters: ClusterRegistry,
  ) {}

  @Post(CLUSTERS)
  @Route({ upload: true })
  @ApiOperation({ summary: 'Register a cluster as a cloud region. The body is its kubeconfig' })
  add(@Query(Parsed) query: EnrolmentQuery, @Body() file: Buffer = NOTHING): Promise<RegisteredCluster> {
    return this.enrolment.enrol(file, query, 'refuse');
  }

  @Put(`${CLUSTERS}/:name`)
  @Route({ upload: true })
  @ApiOperation({ summary: 'Register a cluster, or replace its kubeconfig' })
  replace(
    @Param('name') name: string,
    @Query(Parsed) query: EnrolmentQuery,
    @Body() file: Buffer = NOTHING,
  ): Promise<RegisteredCluster> {
    return this.enrolment.enrol(file, Object.assign(query, { name }), 'replace');
  }

  @Put('kube-config/cloudOwner/:cloudOwner/cloudRegion/:regionId/tenantId/:tenantId/upload')
  @HttpCode(202)
  @Route({ upload: true })
  @ApiOperation({ summary: 'Store the kubeconfig of one tenant' })
  upload(
    @Param('cloudOwner') cloudOwner: string,
    @Param('regionId') regionId: string,
    @Param('tenantId') tenantId: string,
    @Body() file: Buffer = NOTHING,
  ): Promise<void> {
    return this.enrolment.upload(file, { cloudOwner, regionId, tenantId });
  }

  @Get(CLUSTERS)
  @ApiOperation({ summary: 'List the clusters' })
  async list(@Query(Parsed) query: ClusterQuery): Promise<RegisteredCluster[]> {
    const { page = 0, size = 100, sort = '', cloudOwner, cloudRegion: regionId } = query;
    const range = { offset: page * size, limit: size, descending: /desc$/i.test(sort) };
    return (await this.clusters.list({ cloudOwner, regionId }, range)).map(toRegistered);
  }

  @Get(`${CLUSTERS}/:name`)
  @ApiOperation({ summary: 'A cluster, without its kubeconfig' })
  async get(@Param('name') name: string): Promise<RegisteredCluster> {
    return toRegistered(await this.clusters.get(name));
  }

  @Delete([`${CLUSTERS}/:name`, 'aslcm/v1/clusterconfig/:name'])
  @HttpCode(204)
  @ApiOperation({ summary: 'Forget a cluster that has no releases. Its cloud region stays in A&AI' })
  remove(@Param('name') name: string): Promise<void> {
    return this.clusters.remove(name);
  }

  @Get(`${CLUSTERS}/:name/nodes`)
  @ApiOperation({ summary: 'The nodes of a cluster' })
  async nodes(@Param('name') name: string, @Query(Parsed) query: NodeQuery): Promise<object> {
    const { labelSelector, findSelector, fieldSelector = findSelector } = query;
    const nodes = await (await this.clusters.api(name)).list(NODES, { labelSelector, fieldSelector });
    return { apiVersion: 'v1', kind: 'NodeList', items: nodes.map(shown) };
  }

  @Get(`${CLUSTERS}/:name/nodes/:node/status`)
  @ApiOperation({ summary: "A node's capacity, conditions and addresses" })
  async nodeStatus(@Param('name') name: string, @Param('node') nodeName: string): Promise<object> {
    const node = await (await this.clusters.api(name)).get({ ...NODES, name: nodeName });
    if (!node) throw new DomainError('notFound', `The cluster ${name} has no node ${nodeName}`);
    return { cluster_name: name, node_name: nodeName, ...node.status };
  }

  @Get(`${CLUSTERS}/:name/capacity`)
  @ApiOperation({ summary: 'The cores and bytes of the ready nodes, and how much of them is free' })
  async capacity(@Param('name') name: string, @Query(Parsed) { labelSelector }: NodeQuery): Promise<object> {
    const api = await this.clusters.api(name);
    return { cluster_name: name, ...(await capacityOf(api, await api.list(NODES, { labelSelector }))) };
  }
}
