import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import {
  asRecord,
  asText,
  decodeText,
  DomainError,
  type Fields,
  isRecord,
  messageOf,
  type PageQuery,
  parseJson,
  toText,
} from '@trunkline/runtime';
import { parseYaml } from '@trunkline/tosca';
import { LRUCache } from 'lru-cache';
import { Contract } from '../payloads/contract';
import { outsideReferenceIn, versionConflictIn } from './document';
import { operationsOf } from './operations';

export interface SpecificationSummary {
  name: string;
  version: string;
  title: string;
  operations: { operationId: string; method: string; path: string; listener: boolean }[];
  warnings: string[];
}

const MAX_REPORTED = 5;

/** The imported contracts. A version never changes, so its compiled form can be kept. */
@Injectable()
export class Specifications {
  private readonly contracts = new LRUCache<string, Contract>({ max: 30 });

  constructor(private readonly database: Database) {}

  async import(
    bytes: Buffer,
    givenName?: string,
  ): Promise<{ summary: SpecificationSummary; isNew: boolean }> {
    const document = readDocument(bytes);
    const warnings = await validate(document);
    const { title, version } = asRecord(document.info);
    const summary: SpecificationSummary = {
      name: givenName ?? slugOf(toText(title)),
      version: toText(version),
      title: toText(title),
      operations: operationsOf(document).map(({ id, method, path, isListener }) => ({
        operationId: id,
        method,
        path,
        listener: isListener,
      })),
      warnings,
    };
    if (!summary.name || summary.name.length + summary.version.length > 300)
      throw new DomainError(
        'invalid',
        'info.title and info.version make no usable name; give one with ?name=',
      );
    const conflict = versionConflictIn(document);
    if (conflict)
      throw new DomainError(
        'invalid',
        `info.version is ${summary.version}, but the server URL is ${conflict}`,
      );

    const added = await this.database.query(
      'INSERT INTO gateway.specification VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING RETURNING name',
      [summary.name, summary.version, JSON.stringify(summary), JSON.stringify(document)],
    );
    if (
      added.length === 0 &&
      !isDeepStrictEqual(
        await this.document(summary.name, summary.version),
        JSON.parse(JSON.stringify(document)),
      )
    )
      throw new DomainError(
        'conflict',
        `${summary.name} ${summary.version} was imported with other content. Raise info.version, or give another ?name=`,
      );
    return { summary, isNew: added.length > 0 };
  }

  async list({ offset, limit }: PageQuery, name?: string): Promise<SpecificationSummary[]> {
    const rows = await this.database.scan<{ summary: SpecificationSummary }>(
      'SELECT summary FROM gateway.specification WHERE name = coalesce($1, name) ORDER BY imported_at, name OFFSET $2 LIMIT $3',
      [name, offset, limit],
    );
    return rows.map(({ summary }) => summary);
  }

  async document(name: string, version: string): Promise<Fields> {
    const text = 'SELECT document FROM gateway.specification WHERE name = $1 AND version = $2';
    const [row] = await this.database.query<{ document: Fields }>(text, [name, version]);
    if (!row) throw new DomainError('notFound', `There is no specification ${name} ${version}`);
    return row.document;
  }

  async contract(name: string, version: string): Promise<Contract> {
    const key = JSON.stringify([name, version]);
    const contract = this.contracts.get(key) ?? (await Contract.of(await this.document(name, version)));
    this.contracts.set(key, contract);
    return contract;
  }
}

const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join('-') ?? '';

function readDocument(bytes: Buffer): Fields {
  const text = decodeText(bytes);
  const document = text.trimStart().startsWith('{') ? parseJson(text) : parseYaml(text, 'The document');
  if (!isRecord(document) || (document.openapi ?? document.swagger) === undefined)
    throw new DomainError('invalid', 'The document has neither "openapi" nor "swagger" at its top');
  // YAML makes a number of `version: 2` and `swagger: 2`.
  if (isRecord(document.info)) document.info.version = asText(document.info.version);
  const outside = outsideReferenceIn(document);
  if (outside !== undefined)
    throw new DomainError(
      'invalid',
      `The document refers to ${outside}, which is not fetched; bundle it into one file`,
    );
  return document;
}

/** Resolves to the warnings. */
async function validate(document: Fields): Promise<string[]> {
  const parser = await import('@readme/openapi-parser');
  const lenient = { 'array-without-items': 'warning' } as const;
  const options = {
    resolve: { external: false, file: false },
    validate: {
      errors: { codeFrames: false },
      rules: { openapi: lenient, swagger: { ...lenient, 'unknown-required-schema-property': 'warning' } },
    },
  } as const;
  const result = await parser
    .validate(structuredClone(document) as Parameters<typeof parser.validate>[0], options)
    .catch((error: unknown) => ({ valid: false as const, errors: [{ message: messageOf(error) }] }));
  if (result.valid) return result.warnings.map(({ message }) => message);
  const reasons = result.errors.slice(0, MAX_REPORTED).map(({ message }) => message);
  throw new DomainError('invalid', `The document is not valid: ${reasons.join('; ')}`);
}
