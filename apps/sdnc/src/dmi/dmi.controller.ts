import { Body, Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  asText,
  ChoiceField,
  DomainError,
  type Fields,
  ListField,
  MapField,
  MEBIBYTE,
  ObjectField,
  own,
  Parsed,
  Route,
  TextField,
} from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { DeviceAccess } from '../device-data/device-access';
import { Elements } from '../elements/elements';
import { ModuleStore } from '../mounts/module-store';

const OPERATIONS = {
  read: ['GET', 200],
  create: ['POST', 201],
  update: ['PUT', 200],
  patch: ['PATCH', 200],
  delete: ['DELETE', 204],
} as const;
const CONTENTS = {
  'ncmp-datastore:passthrough-operational': 'all',
  'ncmp-datastore:passthrough-running': 'config',
};

class HandleInput {
  @MapField({ description: 'nodeId names the mount, if the handle is called otherwise' })
  cmHandleProperties?: Fields;
}

class ModuleName {
  @TextField({ required: true }) name!: string;
  @TextField() revision?: string;
}

class ModuleList {
  @ListField(ModuleName, { required: true }) modules!: ModuleName[];
}

class ResourcesInput extends HandleInput {
  @ObjectField(ModuleList, { required: true }) data!: ModuleList;
}

class DataInput extends HandleInput {
  @ChoiceField(Object.keys(OPERATIONS)) operation?: keyof typeof OPERATIONS;
  @TextField({ maxLength: 16 * MEBIBYTE }) data?: string;
}

class DataQuery {
  @TextField({ description: 'A RESTCONF path below yang-ext:mount' }) resourceIdentifier?: string;
  @TextField({ description: 'Such as (fields=a/b,content=nonconfig)' }) options?: string;
  @TextField() topic?: string;
}

const nodeOf = (handle: string, { cmHandleProperties }: HandleInput): string =>
  asText(cmHandleProperties?.nodeId) ?? handle;

/** The plugin through which NCMP reaches mounted devices. */
@ApiTags('dmi')
@Controller()
export class DmiController {
  constructor(
    private readonly elements: Elements,
    private readonly modules: ModuleStore,
    private readonly devices: DeviceAccess,
  ) {}

  @Get('actuator/health')
  @ApiOperation({ summary: "The plugin's health, as NCMP probes it" })
  health(): object {
    return { status: 'UP' };
  }

  @Post('dmi/v1/ch/:handle/modules')
  @HttpCode(200)
  @Route({ access: 'reader' })
  @ApiOperation({ summary: "A device's modules" })
  async schemas(@Param('handle') handle: string, @Body(Parsed) input: HandleInput): Promise<object> {
    const { id, findings, status } = await this.elements.mountedOne(nodeOf(handle, input));
    if (!findings.modules)
      throw new DomainError('conflict', `${id} has never been connected; it is ${status}`);
    return {
      schemas: findings.modules.map(({ name, revision, namespace }) => ({
        moduleName: name,
        revision,
        namespace,
      })),
    };
  }

  @Post('dmi/v1/ch/:handle/moduleResources')
  @HttpCode(200)
  @Route({ access: 'reader' })
  @ApiOperation({ summary: 'The text of modules' })
  async resources(@Body(Parsed) { data }: ResourcesInput): Promise<object[]> {
    const wanted = data.modules.map(({ name, revision = '' }) => ({ name, revision }));
    const found = await this.modules.sources(wanted);
    const missing = wanted.find(
      ({ name, revision }) => !found.some((each) => each.name === name && each.revision === revision),
    );
    if (missing)
      throw new DomainError('notFound', `No device has given the module ${missing.name} ${missing.revision}`);
    return found.map(({ name, revision, source }) => ({ moduleName: name, revision, yangSource: source }));
  }

  @Post('dmi/v1/ch/:handle/data/ds/:store')
  @Route({ access: 'operator', maxBytes: 32 * MEBIBYTE })
  @ApiOperation({ summary: "Read or write a device's data" })
  async data(
    @Param('handle') handle: string,
    @Param('store') store: string,
    @Query(Parsed) query: DataQuery,
    @Body(Parsed) input: DataInput,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const content = own(CONTENTS, store);
    const [method, status] = OPERATIONS[input.operation ?? 'read'];
    if (!content || (content === 'all' && method !== 'GET'))
      throw new DomainError('invalid', `${store} does not allow ${input.operation ?? 'read'}`);
    if (query.topic !== undefined)
      throw new DomainError('invalid', 'This plugin answers at once; give the topic to NCMP');
    const options = new URLSearchParams(query.options?.replace(/^\((.*)\)$/s, '$1').replaceAll(',', '&'));
    const call = {
      method,
      path: query.resourceIdentifier ?? '',
      text: input.data,
      fields: options.get('fields') ?? undefined,
    };
    const { body } = await this.devices.call(nodeOf(handle, input), {
      ...call,
      content: (content === 'all' && options.get('content')) || content,
    });
    void reply.status(status).send(body);
  }
}
