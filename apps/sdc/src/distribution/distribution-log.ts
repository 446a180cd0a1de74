import { Injectable } from '@nestjs/common';
import type { DistributionStatus } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { DomainError, type Fields, type PageQuery } from '@trunkline/runtime';
import { Assets } from '../catalog/assets';

/** Past distributions and what each consumer reported, under the names that SDC's own screens read. */
@Injectable()
export class DistributionLog {
  constructor(private readonly database: Database) {}

  async ofService(uuid: string, { offset, limit }: PageQuery): Promise<Fields> {
    await new Assets(this.database.entities).get('services', uuid);
    const distributionStatusOfServiceList = await this.database.query(
      `SELECT id AS "distributionID", started_at AS timestamp, started_by AS "userId", 'Distributed' AS "deployementStatus"
       FROM sdc.distribution WHERE service_uuid = $1 ORDER BY started_at DESC, id OFFSET $2 LIMIT $3`,
      [uuid, offset, limit],
    );
    return { distributionStatusOfServiceList };
  }

  async reports(id: string, { offset, limit }: PageQuery): Promise<Fields> {
    if ((await this.database.query('SELECT FROM sdc.distribution WHERE id = $1', [id])).length === 0)
      throw new DomainError('notFound', `There is no distribution ${id}`);
    const rows = await this.database.query<{ report: DistributionStatus }>(
      'SELECT report FROM sdc.distribution_report WHERE distribution_id = $1 ORDER BY position OFFSET $2 LIMIT $3',
      [id, offset, limit],
    );
    return {
      distributionStatusList: rows.map(
        ({ report: { consumerID, timestamp, artifactURL, status, errorReason } }) => ({
          omfComponentID: consumerID,
          timestamp: String(timestamp),
          url: artifactURL,
          status,
          errorReason,
        }),
      ),
    };
  }
}
