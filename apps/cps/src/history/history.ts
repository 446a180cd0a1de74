import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { Dataspaces } from '../admin/dataspaces';
import { SchemaSets } from '../admin/schema-sets';
import { type Document, writeDocuments } from '../reading/documents';
import { ObjectWriter } from '../reading/node-writers';
import { scanning } from '../storage/snapshot';
import { HistorySearch } from './history-search';
import type { Criteria } from './history.dto';
import { timestampOf } from './timestamps';

@Injectable()
export class History {
  constructor(
    private readonly database: Database,
    private readonly dataspaces: Dataspaces,
    private readonly schemaSets: SchemaSets,
    private readonly search: HistorySearch,
  ) {}

  /** A page of records as JSON. Its links are `url` with other paging parameters. */
  async *write(criteria: Criteria, url: string): AsyncGenerator<string> {
    const dataspace = await this.dataspaces.find(criteria.dataspace);
    if (!dataspace) {
      yield '{"records":[]}';
      return;
    }
    const { records, hasNext, pointInTime } = await this.search.find(dataspace, criteria);
    const link = (step: number, cursor: string | undefined): string => {
      const { pathname, searchParams } = new URL(url, 'http://localhost');
      searchParams.set('pageNumber', String(criteria.pageNumber + step));
      searchParams.set('pageLimit', String(criteria.pageLimit));
      searchParams.set('pointInTime', timestampOf(pointInTime));
      if (cursor) searchParams.set('cursor', `${step > 0 ? 'after' : 'before'}-${cursor}`);
      else searchParams.delete('cursor');
      return `${pathname}?${searchParams.toString()}`;
    };
    const links = {
      nextRecordsLink: hasNext ? link(1, records.at(-1)?.id) : undefined,
      previousRecordsLink: criteria.pageNumber > 0 ? link(-1, records[0]?.id) : undefined,
    };
    const documents: Document[] = [];
    for (const record of records) {
      const { operation, schemaSet, anchor } = record;
      const timestamp = timestampOf(record.observedAt);
      const head = {
        observedTimestamp: timestamp,
        timestamp,
        operation,
        dataspace: dataspace.name,
        schemaSet,
        anchor,
      };
      documents.push({
        selection: { ...record, layout: await this.schemaSets.layoutOf(record), places: [''] },
        writer: new ObjectWriter(),
        before: `${documents.length > 0 ? ',' : ''}${JSON.stringify(head).slice(0, -1)},"data":`,
        after: '}',
      });
    }
    yield JSON.stringify({ ...links, records: [] }).slice(0, -2);
    yield* writeDocuments(scanning(this.database), documents, Infinity);
    yield ']}';
  }
}
