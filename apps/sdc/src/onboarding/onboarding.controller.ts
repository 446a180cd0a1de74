import { Controller, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { MEBIBYTE, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { DISTRIBUTED } from '../catalog/catalog-mapper';
import { Onboarding } from './onboarding.service';

@ApiTags('catalog')
@Controller('sdc/v1/catalog/packages')
export class OnboardingController {
  constructor(private readonly onboarding: Onboarding) {}

  @Post()
  @Route({ access: 'designer', upload: true, maxBytes: 32 * MEBIBYTE })
  @ApiOperation({
    summary: 'Onboard, certify and distribute a service package, sent raw or as the multipart field "file"',
  })
  @ApiConsumes('application/zip')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiResponse({ status: 201, description: 'It can be ordered' })
  @ApiResponse({ status: 200, description: 'The same content was onboarded before' })
  @ApiResponse({ status: 202, description: 'Stored, but SO or A&AI has not loaded it yet' })
  async onboard(@Req() { body, caller }: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { service, isNew } = await this.onboarding.onboard(
      Buffer.isBuffer(body) ? body : Buffer.alloc(0),
      caller.name,
    );
    void reply.status(service.distributionStatus !== DISTRIBUTED ? 202 : isNew ? 201 : 200).send(service);
  }
}
