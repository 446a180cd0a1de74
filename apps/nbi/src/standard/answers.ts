import { Injectable } from '@nestjs/common';
import { asRecord, type Fields, originOf } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Page, Search } from '../search/criteria';
import { project, sendPage } from '../search/projection';
import { NbiSettings } from '../settings';
import { fieldsIn, readSearch, type Shape } from './query';

type Writer<Item> = (item: Item, origin: string) => Fields;

/** How every standard API answers. */
@Injectable()
export class Answers {
  constructor(private readonly settings: NbiSettings) {}

  /** Under which the caller is to find what an answer links to. */
  originOf(request: FastifyRequest): string {
    return this.settings.publicUrl ?? URL.parse(originOf(request))?.origin ?? 'http://localhost';
  }

  one<Item>(reply: FastifyReply, item: Item, write: Writer<Item>): void {
    const { request } = reply;
    void reply.send(project(write(item, this.originOf(request)), fieldsIn(asRecord(request.query))));
  }

  created<Item>(reply: FastifyReply, item: Item, write: Writer<Item>): void {
    const entity = write(item, this.originOf(reply.request));
    void reply.status(201).header('location', entity.href).send(entity);
  }

  async page<Item>(
    reply: FastifyReply,
    shape: Shape | undefined,
    find: (search: Search) => Promise<Page<Item>>,
    write: Writer<Item>,
  ): Promise<void> {
    const query = asRecord(reply.request.query);
    const origin = this.originOf(reply.request);
    sendPage(reply, await find(readSearch(query, shape)), (item) => write(item, origin), fieldsIn(query));
  }
}
