import { Body, Controller, Delete, Get, HttpCode, Param, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed, Route } from '@trunkline/runtime';
import { TargetInput } from './target';
import { Targets, viewOf } from './targets';

@ApiTags('targets')
@Controller('gateway/v1/targets')
export class TargetsController {
  constructor(private readonly targets: Targets) {}

  @Put(':name')
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Bind a logical system to a specification, a URL and credentials' })
  async bind(@Param('name') name: string, @Body(Parsed) input: TargetInput): Promise<object> {
    await this.targets.bind(name, input);
    return this.get(name);
  }

  @Get()
  @ApiOperation({ summary: 'The bound targets' })
  async list(@Query(Parsed) page: PageQuery): Promise<object[]> {
    return (await this.targets.list(page)).map(viewOf);
  }

  @Get(':name')
  @ApiOperation({ summary: 'A target, without its credentials' })
  async get(@Param('name') name: string): Promise<object> {
    return viewOf(await this.targets.get(name));
  }

  @Delete(':name')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Unbind a target. Its interactions that have not ended will fall out' })
  unbind(@Param('name') name: string): Promise<void> {
    return this.targets.unbind(name);
  }
}
