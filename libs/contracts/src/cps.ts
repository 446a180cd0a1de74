import type { Topic } from './topic';

export type CpsAction = 'create' | 'replace' | 'remove';

/** A CloudEvent in structured mode. */
export interface CpsDataUpdatedEvent {
  specversion: '1.0';
  id: string;
  source: string;
  type: string;
  dataschema: string;
  datacontenttype: 'application/json';
  time: string;
  /** `dataspace:anchor` */
  correlationid: string;
  data: {
    eventPayload: {
      observedTimestamp: string;
      dataspaceName: string;
      schemaSetName: string;
      anchorName: string;
      action: CpsAction;
      xpath: string;
    };
  };
}

export const cpsDataUpdates: Topic<CpsDataUpdatedEvent> = {
  name: 'cps-data-updated-events',
  required: ['correlationid', 'data'],
  keyOf: (event) => event.correlationid,
};

export interface CpsAnchor {
  name: string;
  dataspaceName: string;
  schemaSetName: string;
}
