import { Body, Controller, Delete, Get, Headers, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { DEFAULT_CLOUD_OWNER } from '@trunkline/contracts';
import { type Cluster, ClusterRegistry, readKubeconfig } from '@trunkline/kubernetes';
import {
  decodeText,
  DomainError,
  FreeField,
  MEBIBYTE,
  parseInput,
  parseJson,
  readMultipart,
  Route,
  TextField,
} from '@trunkline/runtime';
import { Name } from '../bundles/bundle.dto';

class ConnectivityInput {
  @Name(true) 'cloud-region'!: string;
  @Name() 'cloud-owner'?: string;
  @TextField({ maxLength: MEBIBYTE, description: 'In base64, unless it comes as the part "file"' })
  kubeconfig?: string;
  @FreeField() 'other-connectivity-list'?: unknown;
}

const toWire = ({ name, cloudOwner, extras, server }: Cluster): object => ({
  'cloud-region': name,
  'cloud-owner': cloudOwner,
  // Clients expect the field. Its content is never given out.
  kubeconfig: '',
  server,
  'other-connectivity-list': extras ?? { 'connectivity-records': [] },
});

@ApiTags('connectivity')
@Controller('v1')
export class ConnectivityController {
  constructor(private readonly clusters: ClusterRegistry) {}

  @Post('connectivity-info')
  @Route({ raw: true })
  @ApiOperation({
    summary: 'Register a cluster: the multipart fields "metadata" (JSON) and "file" (its kubeconfig)',
  })
  async create(
    @Body() body: Buffer = Buffer.alloc(0),
    @Headers() { 'content-type': type = '' }: Record<string, string | undefined>,
  ): Promise<object> {
    const parts = /^multipart\//i.test(type)
      ? await readMultipart(body, type)
      : [{ name: 'metadata', bytes: body }];
    const part = (name: string): Buffer | undefined => parts.find((each) => each.name === name)?.bytes;
    const metadata = part('metadata');
    if (!metadata?.length) throw new DomainError('invalid', 'The body needs the multipart field "metadata"');
    const input = parseInput(ConnectivityInput, parseJson(decodeText(metadata)));
    const file = part('file') ?? Buffer.from(input.kubeconfig ?? '', 'base64');
    if (file.length === 0)
      throw new DomainError('invalid', 'The body needs a kubeconfig as the multipart field "file"');
    const name = input['cloud-region'];
    const cloudOwner = input['cloud-owner'] || DEFAULT_CLOUD_OWNER;
    const registration = { name, cloudOwner, regionId: name, extras: input['other-connectivity-list'] };
    return toWire(await this.clusters.save(registration, readKubeconfig(file), 'refuse'));
  }

  @Get('connectivity-info/:name')
  @ApiOperation({ summary: 'A cluster, without its kubeconfig' })
  async get(@Param('name') name: string): Promise<object> {
    return toWire(await this.clusters.get(name));
  }

  @Delete('connectivity-info/:name')
  @HttpCode(204)
  @ApiOperation({ summary: 'Forget a cluster that has no releases' })
  remove(@Param('name') name: string): Promise<void> {
    return this.clusters.remove(name);
  }

  @Get('healthcheck')
  @ApiOperation({ summary: 'Answers 200 while the database does' })
  async health(): Promise<void> {
    await this.clusters.list({}, { limit: 1 });
  }
}
