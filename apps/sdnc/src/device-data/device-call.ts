/** A RESTCONF request for a device's data. It is plain JSON, so that it can be passed to the replica that holds the mount. */
export interface DeviceCall {
  method: 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE';
  /** What follows `yang-ext:mount`, still percent-encoded. */
  path: string;
  hasKeySegments?: boolean;
  content?: string;
  fields?: string;
  /** The body, as JSON or XML. */
  text?: string;
  wantsXml?: boolean;
}

export interface DeviceAnswer {
  status: number;
  /** XML if it is text. */
  body?: unknown;
}
