import { Body, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiParam } from '@nestjs/swagger';
import { distributionNotifications, distributionStatuses } from '@trunkline/contracts';
import {
  DomainError,
  PageQuery,
  Parsed,
  parseInput,
  PlatformSettings,
  Route,
  TextField,
} from '@trunkline/runtime';
import { ARTIFACT_TYPES } from '../artifacts/artifact.dto';
import { ApiUser, ExternalApi, User } from '../catalog/catalog-http';
import { DistributionLog } from './distribution-log';
import { Distributor } from './distributor';
import { TargetCheck } from './target-check';

class ActivationInput {
  @TextField() workloadContext?: string;
}

@ExternalApi('distribution', '')
export class DistributionController {
  constructor(
    private readonly distributor: Distributor,
    private readonly log: DistributionLog,
    private readonly targets: TargetCheck,
    private readonly settings: PlatformSettings,
  ) {}

  @Post('catalog/services/:uuid/distribution/:environment/activate')
  @HttpCode(202)
  @Route({ access: 'designer' })
  @ApiUser()
  @ApiParam({ name: 'environment', type: String, description: 'There is one, whatever it is called here' })
  @ApiOperation({ summary: 'Distribute a certified service' })
  async activate(@Param('uuid') uuid: string, @Body() body: unknown, @User() user: string): Promise<object> {
    const { workloadContext } = parseInput(ActivationInput, body ?? {});
    const distributionId = await this.distributor.activate(uuid, user, workloadContext);
    return { distributionId, warnings: await this.targets.ofStored(uuid) };
  }

  @Get('catalog/services/:uuid/distribution')
  @ApiOperation({ summary: "A service's distributions, newest first" })
  distributions(@Param('uuid') uuid: string, @Query(Parsed) page: PageQuery): Promise<object> {
    return this.log.ofService(uuid, page);
  }

  @Get('catalog/services/distribution/:id')
  @ApiOperation({ summary: 'What the consumers reported of a distribution' })
  reports(@Param('id') id: string, @Query(Parsed) page: PageQuery): Promise<object> {
    return this.log.reports(id, page);
  }

  @Get('artifactTypes')
  @ApiOperation({ summary: 'The artifact types that a distribution client may ask for' })
  artifactTypes(): string[] {
    return ARTIFACT_TYPES;
  }

  @Get('distributionKafkaData')
  @ApiOperation({ summary: 'Where a distribution client hears of services and reports back' })
  kafkaData(): object {
    if (this.settings.kafkaBrokers.length === 0)
      throw new DomainError(
        'conflict',
        'This instance runs without Kafka; set KAFKA_BROKERS to distribute to outside clients',
      );
    return {
      kafkaBootStrapServer: this.settings.kafkaBrokers.join(),
      distrNotificationTopicName: distributionNotifications.name,
      distrStatusTopicName: distributionStatuses.name,
    };
  }
}
