import { Injectable } from '@nestjs/common';
import { PeerError, SdcClient } from '@trunkline/clients';
import type { CatalogServiceDetails, NewCatalogService } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { DomainError, type Fields } from '@trunkline/runtime';
import { Hub } from '../hub/hub';

/** Specifications that a BSS creates. SDC holds them; what it has no place for is kept here. */
@Injectable()
export class SpecificationDrafts {
  constructor(
    private readonly database: Database,
    private readonly sdc: SdcClient,
    private readonly hub: Hub,
  ) {}

  async create(
    service: NewCatalogService,
    userId: string,
    extras: Fields = {},
  ): Promise<CatalogServiceDetails> {
    const details = await this.sdc.createService(service, userId).catch((error: unknown) => {
      throw error instanceof PeerError && error.peerStatus === 409
        ? new DomainError('conflict', error.detail)
        : error;
    });
    await this.database.transaction(async (transaction) => {
      transaction.write('INSERT INTO nbi.specification VALUES ($1, $2) ON CONFLICT DO NOTHING', [
        details.uuid,
        JSON.stringify(extras),
      ]);
      const cause = details.uuid;
      await this.hub.announce(transaction, [
        { kind: 'specificationCreated', specification: { details }, extras, cause },
      ]);
    });
    return details;
  }

  /** By id, for those of these specifications that were created here. */
  async extrasOf(ids: string[]): Promise<Map<string, Fields>> {
    const text = 'SELECT id, extras FROM nbi.specification WHERE id = ANY ($1)';
    const rows = await this.database.query<{ id: string; extras: Fields }>(text, [ids]);
    return new Map(rows.map(({ id, extras }) => [id, extras]));
  }
}
