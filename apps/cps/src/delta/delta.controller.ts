import { Controller, Get, HttpCode, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import { BooleanField, Parsed, parseInput, Route, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { AnchorName } from '../admin/anchors';
import { checkedName } from '../admin/names';
import { yangSources } from '../admin/yang-files';
import { invalid } from '../errors';
import { answer, JSON_TYPE, wantsXml, XML_TYPE } from '../http/answer';
import { bodyText, contentOf, MAX_DATA_BYTES, TakesData, textOf } from '../http/content';
import { readForm } from '../http/form';
import { ANCHOR, NamedAnchor, Versioned } from '../http/parameters';
import { depthOf, NodeQuery } from '../reading/read.dto';
import { ChangeQuery, optionsOf } from '../writing/write.dto';
import type { Difference } from './comparison';
import { Deltas, type Scope } from './deltas';
import { readReport } from './report-reader';
import { writeReport } from './report-writer';

class DeltaQuery extends NodeQuery {
  @BooleanField({ description: 'One entry for all that comes or goes under a parent' })
  'grouping-enabled'?: boolean;
}

class AnchorDeltaQuery extends DeltaQuery {
  @TextField({ required: true }) 'target-anchor-name'!: string;
}

const FILE = { type: 'string', format: 'binary' };

const scopeOf = (query: DeltaQuery): Scope => ({
  xpath: query.xpath ?? '/',
  grouped: query['grouping-enabled'] ?? false,
});

function report(reply: FastifyReply, differences: Iterable<Difference>): Promise<unknown> {
  const xml = wantsXml(reply.request);
  return answer(reply, xml ? XML_TYPE : JSON_TYPE, writeReport(differences, xml));
}

@ApiTags('cps-delta')
@Versioned()
@Controller(ANCHOR)
export class DeltaController {
  constructor(private readonly deltas: Deltas) {}

  @Get('delta')
  @ApiOperation({ summary: 'What turns this anchor into another' })
  async betweenAnchors(
    @NamedAnchor() anchor: AnchorName,
    @Query(Parsed) query: AnchorDeltaQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const target = checkedName(query['target-anchor-name']);
    return report(reply, await this.deltas.betweenAnchors(anchor, target, scopeOf(query), depthOf(query)));
  }

  @Post('delta')
  @HttpCode(200)
  @Route({ access: 'reader', raw: true, maxBytes: MAX_DATA_BYTES })
  @ApiOperation({ summary: 'What turns this anchor into the data sent' })
  @ApiQuery({ type: DeltaQuery })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ schema: { type: 'object', properties: { targetData: FILE, yangResourceFile: FILE } } })
  async againstContent(
    @NamedAnchor() anchor: AnchorName,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const form = await readForm(reply.request);
    // Earlier releases of upstream, and the Python SDK, call the two fields json and file.
    const [data] = [...form.files('targetData', 'json'), ...form.files('file')];
    if (!data) throw invalid('The field "targetData" is missing or empty');
    const models = form.files('yangResourceFile', 'file').filter((file) => file !== data);
    const sources = models.length > 0 ? await yangSources(models) : undefined;
    const scope = scopeOf(parseInput(DeltaQuery, form.fields));
    return report(
      reply,
      await this.deltas.againstContent(anchor, contentOf(textOf(data.bytes)), sources, scope),
    );
  }

  @Post('applyChangesInDeltaReport')
  @TakesData()
  @ApiOperation({ summary: 'Apply a delta report, all of it or nothing' })
  async apply(
    @NamedAnchor() anchor: AnchorName,
    @Query(Parsed) query: ChangeQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    await this.deltas.apply(anchor, readReport(bodyText(reply.request)), optionsOf(query));
    if (query['dry-run']) void reply.status(200);
  }
}
