import {
  applyDecorators,
  Controller,
  Delete,
  Get,
  HttpCode,
  Patch,
  Post,
  Put,
  Req,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiExcludeEndpoint, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { decodeText, DomainError, MEBIBYTE, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { DeviceAccess, FORWARD_PATH } from '../device-data/device-access';
import type { DeviceAnswer, DeviceCall } from '../device-data/device-call';
import { Elements } from '../elements/elements';
import { parseFields, selected } from './fields';
import { readNode, topologyXml, writeNode } from './node-document';

const PATHS = ['rests/data', 'restconf/data', 'restconf/config', 'restconf/operational'].map(
  (base) => `${base}/network-topology::network-topology/*`,
);
const ADDRESS =
  /^\/\w+\/(\w+)\/network-topology(?::|%3A)network-topology\/topology([=/])topology-netconf(?:\/node[=/]([^/]+)(?:\/(yang-ext(?::|%3A)mount)(?:\/(.*))?)?)?$/is;
const CONTENT_OF_STORE: Record<string, string> = { config: 'config', operational: 'all' };

const Writes = (summary: string): MethodDecorator =>
  applyDecorators(
    Route({ access: 'operator', raw: true, maxBytes: 16 * MEBIBYTE }),
    ApiBody({ required: false, schema: { type: 'object' } }),
    ApiOperation({ summary }),
  );

function addressOf({ url }: FastifyRequest) {
  const [path = '', search] = url.split(/\?(.*)/s);
  const [, store = '', separator, node, mount, below = ''] =
    ADDRESS.exec(path.replace(/\/+/g, '/').replace(/\/$/, '')) ?? [];
  if (!separator)
    throw new DomainError('notFound', 'Only topology-netconf, its nodes and their yang-ext:mount are served');
  // `fields` separates with semicolons, which a query parser must leave alone.
  const query = new URLSearchParams(search);
  const content = query.get('content') ?? CONTENT_OF_STORE[store] ?? 'all';
  if (!['all', 'config', 'nonconfig'].includes(content))
    throw new DomainError('invalid', 'content must be all, config or nonconfig');
  const data = mount === undefined ? undefined : { path: below, hasKeySegments: separator === '/' };
  return { id: node && decodeURIComponent(node), data, content, fields: query.get('fields') ?? undefined };
}

const wantsXml = ({ headers }: FastifyRequest): boolean =>
  /xml/i.test(headers.accept ?? '') && !/json|html/i.test(headers.accept ?? '');
const bytesOf = (body: unknown): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));

function send(reply: FastifyReply, { status, body }: DeviceAnswer): void {
  const type = `application/yang-data+${typeof body === 'string' ? 'xml' : 'json'}`;
  void (body === undefined ? reply.status(status).send() : reply.status(status).type(type).send(body));
}

@ApiTags('mounts')
@ApiParam({ name: 'path', type: String, example: 'topology=topology-netconf/node=ru-1' })
@Controller()
export class MountController {
  constructor(
    private readonly elements: Elements,
    private readonly devices: DeviceAccess,
  ) {}

  @Get(PATHS)
  @ApiOperation({ summary: "The topology, a mount point, or under yang-ext:mount the device's data" })
  async read(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { id, data, content, fields } = addressOf(request);
    if (data) return this.onDevice(request, reply);
    const name = id ? 'node' : 'topology';
    const whole = id
      ? writeNode(await this.elements.mountedOne(id), content)
      : {
          'topology-id': 'topology-netconf',
          node: (await this.elements.mounted()).map((each) => writeNode(each, content)),
        };
    const chosen = selected(whole, parseFields(fields));
    send(reply, {
      status: 200,
      body: wantsXml(request) ? topologyXml(name, chosen) : { [`network-topology:${name}`]: [chosen] },
    });
  }

  @Put(PATHS)
  @Writes("Mount a device, or replace some of a device's data")
  async put(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { id, data } = addressOf(request);
    if (data || !id) return this.onDevice(request, reply);
    send(reply, { status: (await this.elements.mount(id, readNode(id, bytesOf(request.body)))) ? 201 : 204 });
  }

  @Delete(PATHS)
  @Writes("Unmount a device, or delete some of a device's data")
  async delete(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { id, data } = addressOf(request);
    if (data || !id) return this.onDevice(request, reply);
    await this.elements.unmount(id);
    send(reply, { status: 204 });
  }

  @Post(PATHS)
  @Writes('Create data on a device')
  post(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.onDevice(request, reply);
  }

  @Patch(PATHS)
  @Writes("Merge into a device's data, or apply a YANG patch")
  patch(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.onDevice(request, reply);
  }

  /** Another replica passes on a call for a device that is held here. */
  @Post(FORWARD_PATH)
  @HttpCode(200)
  @Route({ raw: true, maxBytes: 40 * MEBIBYTE })
  @ApiExcludeEndpoint()
  forwarded(@Req() { caller, body }: FastifyRequest): Promise<DeviceAnswer> {
    if (!caller.isService) throw new DomainError('forbidden', 'This route is for the replicas of SDNC');
    const { id, call } = JSON.parse(bytesOf(body).toString()) as { id: string; call: DeviceCall };
    return this.devices.callHere(id, call);
  }

  private async onDevice(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { id, data, content, fields } = addressOf(request);
    if (!id || !data)
      throw new DomainError(
        'notAllowed',
        `${request.method} is not possible here; a node is mounted with PUT and unmounted with DELETE`,
      );
    const method = request.method === 'HEAD' ? 'GET' : (request.method as DeviceCall['method']);
    send(
      reply,
      await this.devices.call(id, {
        ...data,
        method,
        content,
        fields,
        text: decodeText(bytesOf(request.body)),
        wantsXml: wantsXml(request),
      }),
    );
  }
}
