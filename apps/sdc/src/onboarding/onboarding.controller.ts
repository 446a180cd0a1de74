import { Controller, Post, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { uploadOf } from '../catalog/catalog-http';
import { Onboarding } from './onboarding.service';
import { PackageUpload, sendOutcome } from './package-upload';

@ApiTags('catalog')
@Controller('sdc/v1/catalog')
export class OnboardingController {
  constructor(private readonly onboarding: Onboarding) {}

  @Post('packages')
  @PackageUpload('Onboard, certify and distribute a service package')
  async service(@Req() { body, caller }: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    sendOutcome(reply, await this.onboarding.service(uploadOf(body), caller.name));
  }

  @Post('resources/packages')
  @PackageUpload("Onboard and certify a vendor's package as a resource")
  async resource(@Req() { body, caller }: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    sendOutcome(reply, await this.onboarding.resource(uploadOf(body), caller.name));
  }
}
