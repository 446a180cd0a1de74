import { Body, Controller, Get, Param, Put, Query } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { DomainError, PageQuery, Parsed, parseInput, Route } from '@trunkline/runtime';
import { Fault, Faults } from './faults/faults';
import { StackRepository } from './stacks/stack.repository';
import { StackService } from './stacks/stack.service';

const MAX_FAULTS = 100;

@ApiTags('sandbox')
@Controller('sandbox')
export class SandboxController {
  constructor(
    private readonly stacks: StackRepository,
    private readonly service: StackService,
    private readonly faults: Faults,
  ) {}

  @Get('stacks')
  @ApiOperation({ summary: 'The stacks of all tenants' })
  async list(@Query(Parsed) page: PageQuery): Promise<object[]> {
    return (await this.stacks.find({}, page)).map(({ name, status }) => ({ name, status }));
  }

  @Get('stacks/:name')
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'The parameters that a stack was given, and what it would have created' })
  async show(@Param('name') name: string): Promise<object> {
    const { status, content } = await this.service.get({ name });
    return { name, status, ...content };
  }

  @Get('faults')
  @ApiOperation({ summary: 'The fault list, with the strikes that are left' })
  listFaults(): Promise<Fault[]> {
    return this.faults.list();
  }

  @Put('faults')
  @Route({ access: 'operator' })
  @ApiBody({ type: [Fault] })
  @ApiOperation({ summary: 'Replace the fault list' })
  async replaceFaults(@Body() body: unknown): Promise<Fault[]> {
    if (!Array.isArray(body) || body.length > MAX_FAULTS) {
      throw new DomainError('invalid', `The body must be a list of at most ${MAX_FAULTS} faults`);
    }
    const faults = body.map((fault, index) => parseInput(Fault, fault, `[${index}]`));
    await this.faults.replace(faults);
    return faults;
  }
}
