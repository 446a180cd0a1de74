import type { Type } from '@nestjs/common';

/** A failed request, ready to be put into some API's error body. */
export interface Problem {
  status: number;
  message: string;
  error: unknown;
  method: string;
  path: string;
}

export interface Migration {
  /** Ends in a millisecond timestamp, by which TypeORM orders migrations. Never edit a released one. */
  name: string;
  sql: string;
}

/** A PostgreSQL schema, as its only owner describes it. */
export interface DatabaseSchema {
  name: string;
  migrations: Migration[];
  entities?: (new () => object)[];
}

export interface AppDefinition {
  name: string;
  title: string;
  module: Type;
  schemas: DatabaseSchema[];
  /** Failures under these paths, also those of the body reader and the router, get this app's error body. */
  basePaths: string[];
  renderError(problem: Problem): unknown;
}
