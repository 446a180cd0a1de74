import { Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed, Route } from '@trunkline/runtime';
import { ParkedMessages } from './parked';

@ApiTags('events')
@Controller('events/parked')
export class ParkedController {
  constructor(private readonly parked: ParkedMessages) {}

  @Get()
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Events and hub deliveries that were set aside, each with its reason' })
  list(@Query(Parsed) page: PageQuery): Promise<unknown[]> {
    return this.parked.list(page);
  }

  @Post(':id/retry')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Queue a parked message again' })
  retry(@Param('id') id: string): Promise<void> {
    return this.parked.retry(id);
  }
}
