import { Injectable } from '@nestjs/common';
import { CpsClient, PeerError, Peers } from '@trunkline/clients';
import { DomainError, type ErrorKind, own } from '@trunkline/runtime';
import { type Json, type JsonObject, parseExactJson, scalarText } from '@trunkline/yang';
import { ExecutionError } from '../errors';
import { type AnchorName, ANCHORS_SETTING, TbdmtSettings } from '../settings';
import { fillPath } from '../templates/path-template';
import { isRead, REQUEST_TYPES } from '../templates/request-types';
import type { Template } from '../templates/template';
import { TemplateRepository } from '../templates/template.repository';
import type { ExecutionRequest } from './execution-request';
import { localName, namesIn, transform } from './transform';

const CONCURRENT_CALLS = 8;
const MAX_CHAIN = 8;
const MAX_VALUES = 10_000;

const KIND_OF_STATUS: Partial<Record<number, ErrorKind>> = {
  400: 'invalid',
  404: 'notFound',
  409: 'conflict',
  413: 'tooLarge',
};

@Injectable()
export class Executor {
  private readonly cps: CpsClient;

  constructor(
    peers: Peers,
    private readonly settings: TbdmtSettings,
    private readonly templates: TemplateRepository,
  ) {
    this.cps = new CpsClient(peers);
  }

  /** Resolves to JSON text, which is empty after a write. `model` is the anchor for templates of model `dynamic`. */
  async execute(template: Template, model: string, request: ExecutionRequest): Promise<string> {
    try {
      return await this.run([template], model, request);
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      throw new ExecutionError(KIND_OF_STATUS[error.peerStatus ?? 0] ?? 'unavailable', error.message);
    }
  }

  /** Runs the first template of a chain; the others wait for its answer. */
  private async run(
    chain: [Template, ...Template[]],
    model: string,
    request: ExecutionRequest,
  ): Promise<string> {
    const [template] = chain;
    const target = await this.anchorOf(template, model);
    const feederId = template.multipleQueryTemplateId?.trim();
    if (!feederId) return this.call(template, target, request);

    const feeder = await this.templates.get(feederId);
    const name = localName(checkFeeder(feeder, chain));
    const values = flatten(parseExactJson(await this.run([feeder, ...chain], model, request)));
    if (values.length > MAX_VALUES)
      throw new ExecutionError('invalid', `Template ${feederId} gives more than ${MAX_VALUES} values`);
    if (values.some((value) => scalarText(value) === undefined))
      throw new ExecutionError('invalid', `The transformParam of template ${feederId} must end at a leaf`);
    const answers = await concurrently(values, (value) =>
      this.call(template, target, { ...request, parameters: { ...request.parameters, [name]: value } }),
    );
    return `[${answers.filter(Boolean).join()}]`;
  }

  private async call(
    template: Template,
    { dataspace, anchor }: AnchorName,
    request: ExecutionRequest,
  ): Promise<string> {
    const { method, resource } = REQUEST_TYPES[template.requestType];
    const path = fillPath(template.xpathTemplate, (name) => parameter(request.parameters, name));
    const query = { [resource === 'nodes/query' ? 'cps-path' : 'xpath']: path };
    if (method === 'GET') {
      query['include-descendants'] = String(template.includeDescendants ?? false);
      const answer = await this.cps.call(dataspace, anchor, { method, resource, query });
      const names = namesIn(template.transformParam);
      return names.length > 0 ? JSON.stringify(transform(parseExactJson(answer), names)) : answer;
    }
    if (method === 'DELETE') {
      await this.cps.call(dataspace, anchor, { method, resource, query });
      return '{"result":"Success"}';
    }
    if (request.payload === undefined) throw new DomainError('invalid', 'payload missing');
    return this.cps.call(dataspace, anchor, {
      method,
      resource,
      query,
      body: JSON.stringify(request.payload),
    });
  }

  private async anchorOf({ model }: Template, modelInUrl: string): Promise<AnchorName> {
    const { dataspace, anchors } = this.settings;
    if (model.toLowerCase() === 'dynamic') return { dataspace, anchor: modelInUrl };
    const configured = anchors.get(model);
    if (configured) return configured;
    const candidates = (await this.cps.anchorsOf(dataspace, model)).filter(
      ({ schemaSetName }) => schemaSetName === model,
    );
    if (candidates[0] && candidates.length === 1) return { dataspace, anchor: candidates[0].name };
    const reason = `${candidates.length} anchors in dataspace ${dataspace} have the schema set ${model}`;
    throw new ExecutionError(
      'invalid',
      `Anchor not found for the schema: ${reason}; name one in ${ANCHORS_SETTING}`,
    );
  }
}

const flatten = (value: Json): Json[] => (Array.isArray(value) ? value.flatMap(flatten) : [value]);

function parameter(parameters: JsonObject, name: string): string {
  const text = scalarText(own(parameters, name));
  if (text === undefined)
    throw new DomainError('invalid', `inputParameters needs ${name}, as a string, number or boolean`);
  return text;
}

/** Returns the name under which the feeder's values are passed on. */
function checkFeeder({ templateId, requestType, transformParam }: Template, chain: Template[]): string {
  const fail = (problem: string): never => {
    throw new ExecutionError('invalid', `The multiple query template ${templateId} ${problem}`);
  };
  if (chain.some((link) => link.templateId === templateId)) fail('depends on itself');
  if (chain.length >= MAX_CHAIN) fail(`makes a chain of more than ${MAX_CHAIN} templates`);
  if (!isRead(requestType)) fail('must be a read');
  return namesIn(transformParam).at(-1) ?? fail('needs a transformParam');
}

/** Results keep the order of the items. After a failure nothing more is begun, and what runs is waited for. */
async function concurrently<Item>(items: Item[], work: (item: Item) => Promise<string>): Promise<string[]> {
  const results: string[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      await work(item).then(
        (result) => (results[index] = result),
        (error: unknown) => failures.push(error),
      );
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_CALLS }, worker));
  if (failures.length > 0) throw failures[0];
  return results;
}
