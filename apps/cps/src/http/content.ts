import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { charsetOf, decodeText, MEBIBYTE, Route } from '@trunkline/runtime';
import { type DataNode, parseExactJson, parseXml, readJson, readXml, type SchemaNode } from '@trunkline/yang';
import type { FastifyRequest } from 'fastify';
import { invalid } from '../errors';
import { bytesOf } from './form';

export const MAX_DATA_BYTES = 32 * MEBIBYTE;
export const RFC_7951 = 'application/yang-data+json';

/** Data that can be read once it is known which node it belongs in. */
export type Content = (parent: SchemaNode) => DataNode;

export const TakesData = (): MethodDecorator =>
  applyDecorators(
    Route({ access: 'operator', raw: true, maxBytes: MAX_DATA_BYTES }),
    ApiConsumes('application/json', RFC_7951, 'application/xml'),
    ApiBody({ schema: { type: 'object' } }),
  );

export function textOf(bytes: Buffer, contentType = ''): string {
  const text = decodeText(bytes, charsetOf(contentType));
  if (!/\S/.test(text)) throw invalid('The body holds no data');
  return text;
}

export const bodyText = (request: FastifyRequest): string =>
  textOf(bytesOf(request), request.headers['content-type']);

/** The text itself tells, whatever type it was sent as. */
export const isXml = (text: string): boolean => /^\s*</.test(text);

export function contentOf(text: string, contentType = ''): Content {
  if (isXml(text)) return (parent) => readXml(parent, parseXml(text));
  return (parent) =>
    readJson(parent, parseExactJson(text), contentType.includes(RFC_7951) ? 'rfc7951' : 'lax');
}

export const bodyContent = (request: FastifyRequest): Content =>
  contentOf(bodyText(request), request.headers['content-type']);
