import { Controller, Delete, Patch, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { DomainError, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { BASE_PATHS } from './paths';

const SERVICES = `${BASE_PATHS.inventory}/service`;
const ENTITIES = [`${SERVICES}/:id`, `${BASE_PATHS.catalog}/serviceSpecification/:id`];

/** The writes that the contracts define and that take another way here. */
@ApiExcludeController()
@Controller()
export class ReadOnlyController {
  @Post(SERVICES)
  @Route({ access: 'reader' })
  create(@Res() reply: FastifyReply): never {
    refuse(reply);
  }

  @Patch(ENTITIES)
  @Route({ access: 'reader' })
  change(@Res() reply: FastifyReply): never {
    refuse(reply);
  }

  @Delete(ENTITIES)
  @Route({ access: 'reader' })
  remove(@Res() reply: FastifyReply): never {
    refuse(reply);
  }
}

function refuse(reply: FastifyReply): never {
  void reply.header('allow', 'GET');
  const way = reply.request.url.includes(BASE_PATHS.inventory)
    ? 'Services are made, changed and removed by service orders'
    : 'A specification is changed by onboarding a new version of its package';
  throw new DomainError('notAllowed', way);
}
