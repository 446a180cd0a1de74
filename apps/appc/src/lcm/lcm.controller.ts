import { Body, Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { DomainError, Route } from '@trunkline/runtime';
import { LcmIntake } from './lcm-intake';
import { LcmBody, STATUS } from './lcm-request';
import { RequestRepository } from './request.repository';

export const LCM_PATH = '/restconf/operations/appc-provider-lcm:';

@ApiTags('lcm')
@Controller()
export class LcmController {
  constructor(
    private readonly intake: LcmIntake,
    private readonly requests: RequestRepository,
  ) {}

  /** The parameter starts at the colon, which routers take for their own. */
  @Post(`${LCM_PATH.slice(0, -1)}:rpc`)
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiBody({ type: LcmBody })
  @ApiOperation({
    summary: 'An action, such as :health-check. The outcome is in output.status, and 100 means accepted',
  })
  async act(@Param('rpc') rpc: string, @Body() body: unknown): Promise<object> {
    return { output: await this.intake.answer(rpc.replace(/^:/, ''), body) };
  }

  @Get('appc/v1/requests/:requestId')
  @Route({ access: 'operator' })
  @ApiOperation({ summary: "The actions under a request id, newest first, with Salt's results" })
  async outcomes(@Param('requestId') requestId: string): Promise<object[]> {
    const found = await this.requests.withRequestId(requestId);
    if (found.length === 0) throw new DomainError('notFound', `No request ${requestId} was accepted`);
    return found.map(({ request, status, results }) => ({
      'common-header': request.header,
      action: request.rpc,
      'action-identifiers': request.identifiers,
      status: status ?? { code: STATUS.accepted, message: 'ACCEPTED' },
      results,
    }));
  }
}
