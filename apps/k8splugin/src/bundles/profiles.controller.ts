import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed } from '@trunkline/runtime';
import { type BundleKey, ProfileInput } from './bundle.dto';
import { Bundles } from './bundles';
import { definitionKey, type Part, PartRepository, profileKey } from './part.repository';
import { Bundle, DEFINITION, PathParameters, required, Upload } from './routes';

const toWire = ({ rbName, rbVersion, name, details }: Part<ProfileInput>): object => ({
  'rb-name': rbName,
  'rb-version': rbVersion,
  'profile-name': name,
  'release-name': details['release-name'] || name,
  namespace: details.namespace ?? '',
  'kubernetes-version': details['kubernetes-version'] ?? '',
  labels: details.labels ?? {},
  'extra-resource-types': details['extra-resource-types'] ?? [],
});

@ApiTags('profiles')
@PathParameters('rbName', 'rbVersion')
@Controller(`${DEFINITION}/profile`)
export class ProfilesController {
  constructor(
    private readonly bundles: Bundles,
    private readonly parts: PartRepository,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Add a profile' })
  async create(@Bundle() bundle: BundleKey, @Body(Parsed) input: ProfileInput): Promise<object> {
    const key = profileKey(bundle, required('profile-name', input['profile-name']));
    return toWire(await this.bundles.saveProfile(key, input, 'refuse'));
  }

  @Put(':name')
  @ApiOperation({ summary: 'Change the fields of a profile' })
  async replace(
    @Bundle() bundle: BundleKey,
    @Param('name') name: string,
    @Body(Parsed) input: ProfileInput,
  ): Promise<object> {
    await this.parts.get(profileKey(bundle, name));
    return toWire(await this.bundles.saveProfile(profileKey(bundle, name), input, 'replace'));
  }

  @Upload(':name/content', 'Upload its manifest.yaml, values and files')
  upload(@Bundle() bundle: BundleKey, @Param('name') name: string, @Body() bytes?: Buffer): Promise<void> {
    return this.bundles.upload(profileKey(bundle, name), bytes);
  }

  @Get()
  @ApiOperation({ summary: 'List the profiles of a definition' })
  async list(@Bundle() bundle: BundleKey, @Query(Parsed) page: PageQuery): Promise<object[]> {
    await this.parts.get(definitionKey(bundle));
    return (await this.parts.list<ProfileInput>({ ...bundle, kind: 'profile' }, page)).map(toWire);
  }

  @Get(':name')
  @ApiOperation({ summary: 'A profile' })
  async get(@Bundle() bundle: BundleKey, @Param('name') name: string): Promise<object> {
    return toWire(await this.parts.get(profileKey(bundle, name)));
  }

  @Delete(':name')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a profile that has no instances' })
  remove(@Bundle() bundle: BundleKey, @Param('name') name: string): Promise<void> {
    return this.parts.remove(profileKey(bundle, name));
  }
}
