import {
  applyDecorators,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  Get,
  Headers,
  HttpCode,
  Post,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  asList,
  asRecord,
  BooleanField,
  type Fields,
  IntegerField,
  ListField,
  parseInput,
  Route,
  TextField,
  toText,
} from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ElementChange, Elements } from '../elements/elements';
import { KeyStore } from '../mounts/key-store';
import { bareName } from '../restconf/fields';
import { ConnectLists, rowOf } from './connect-lists';
import { StatusStream } from './status-stream';

class ElementInput {
  @TextField() id?: string;
  @TextField() 'node-id'?: string;
  @TextField({ maxLength: 255 }) host?: string;
  @IntegerField({ min: 1 }) port?: number;
  @TextField() username?: string;
  @TextField() password?: string;
  @TextField() 'tls-key'?: string;
  @TextField() 'host-key'?: string;
  @BooleanField() 'is-required'?: boolean;
}

class KeyInput {
  @TextField({ required: true, maxLength: 200 }) 'key-id'!: string;
  @TextField({ required: true, maxLength: 20_000 }) 'private-key'!: string;
  @TextField() passphrase?: string;
}

class KeysInput {
  @ListField(KeyInput, { required: true }) 'key-credential'!: KeyInput[];
}

/** The member `input`, with or without its module's name. */
const Input = createParamDecorator((_: unknown, context: ExecutionContext) =>
  asRecord(
    Object.entries(asRecord(context.switchToHttp().getRequest<FastifyRequest>().body)).find(
      ([name]) => bareName(name) === 'input',
    )?.[1],
  ),
);

const Rpc = (name: string, access: 'reader' | 'operator', summary: string): MethodDecorator =>
  applyDecorators(
    Post(['rests', 'restconf'].map((base) => `${base}/operations/${name.replace(':', '::')}`)),
    HttpCode(200),
    Route({ access }),
    ApiBody({ required: false, schema: { type: 'object', properties: { input: { type: 'object' } } } }),
    ApiOperation({ summary }),
  );

const output = (fields: Fields): Fields => ({ 'data-provider:output': fields });

function readElement(raw: Fields): [id: string, ElementChange] {
  const input = parseInput(ElementInput, raw);
  const { host, port, username, password } = input;
  const change = {
    host,
    port,
    username,
    password,
    keyId: input['tls-key'] || undefined,
    hostKey: input['host-key'],
    isRequired: input['is-required'],
  };
  return [input.id || input['node-id'] || '', change];
}

@ApiTags('connect')
@Controller()
export class ConnectController {
  constructor(
    private readonly elements: Elements,
    private readonly lists: ConnectLists,
    private readonly keys: KeyStore,
    private readonly stream: StatusStream,
  ) {}

  @Rpc('data-provider:read-network-element-connection-list', 'reader', 'The network elements')
  async list(@Input() input: Fields): Promise<Fields> {
    return output(await this.lists.elements(input));
  }

  @Rpc('data-provider:create-network-element-connection', 'operator', 'Add an element, and mount it')
  async create(@Input() input: Fields): Promise<Fields> {
    const [id, change] = readElement({ ...input, id: input['node-id'] ?? input.id });
    await this.elements.mount(id, change);
    return this.echo(id);
  }

  @Rpc(
    'data-provider:update-network-element-connection',
    'operator',
    'Change an element. One that is neither mounted nor required goes',
  )
  async update(@Input() input: Fields): Promise<Fields> {
    const [id, change] = readElement(input);
    await this.elements.update(id, change);
    return this.echo(id);
  }

  @Rpc('data-provider:delete-network-element-connection', 'operator', 'Unmount an element, and remove it')
  async delete(@Input() input: Fields): Promise<Fields> {
    await this.elements.remove(readElement(input)[0]);
    return output({});
  }

  @Rpc('data-provider:read-connectionlog-list', 'reader', 'The changes of status')
  async log(@Input() input: Fields): Promise<Fields> {
    return output(await this.lists.log(input));
  }

  @Rpc(
    'data-provider:read-gui-cut-through-entry',
    'reader',
    "The links to connected elements' own web clients",
  )
  async links(@Input() input: Fields): Promise<Fields> {
    return output(await this.lists.links(input));
  }

  @Rpc('data-provider:read-status', 'reader', 'How many elements have each status')
  async status(): Promise<Fields> {
    return output(await this.lists.counts());
  }

  @Rpc('data-provider:read-tls-key-entry', 'reader', 'The ids in the key store')
  async keyIds(): Promise<Fields> {
    const data = await this.keys.ids();
    return output({ pagination: { size: data.length, page: '1', total: String(data.length) }, data });
  }

  @Rpc('netconf-keystore:add-keystore-entry', 'operator', 'Store SSH keys')
  async addKeys(@Input() input: Fields): Promise<Fields> {
    for (const key of parseInput(KeysInput, input)['key-credential'])
      await this.keys.put(key['key-id'], {
        privateKey: key['private-key'],
        passphrase: key.passphrase || undefined,
      });
    return {};
  }

  @Rpc('netconf-keystore:remove-keystore-entry', 'operator', 'Remove SSH keys')
  async removeKeys(@Input() input: Fields): Promise<Fields> {
    await this.keys.remove(asList(input['key-id']).map(toText));
    return {};
  }

  @Get('rests/streams/connection-status')
  @ApiOperation({ summary: 'New entries of the connection log, as server-sent events' })
  async follow(@Headers() headers: FastifyRequest['headers'], @Res() reply: FastifyReply): Promise<void> {
    const stream = await this.stream.follow(headers['last-event-id']?.toString());
    void reply.type('text/event-stream').header('cache-control', 'no-store').send(stream);
  }

  private async echo(id: string): Promise<Fields> {
    const element = await this.elements.find(id);
    return output(element ? rowOf(element) : { id });
  }
}
