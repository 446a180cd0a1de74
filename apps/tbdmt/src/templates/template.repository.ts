import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import type { PageQuery } from '@trunkline/runtime';
import { TemplateNotFound } from '../errors';
import type { Template } from './template';

@Injectable()
export class TemplateRepository {
  constructor(private readonly database: Database) {}

  async save(template: Template): Promise<void> {
    await this.database.query(
      'INSERT INTO tbdmt.template VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET definition = $2',
      [template.templateId, JSON.stringify(template)],
    );
  }

  async list({ limit, offset }: PageQuery): Promise<Template[]> {
    const rows = await this.database.scan<{ definition: Template }>(
      'SELECT definition FROM tbdmt.template ORDER BY id LIMIT $1 OFFSET $2',
      [limit, offset],
    );
    return rows.map(({ definition }) => definition);
  }

  get(id: string, model?: string): Promise<Template> {
    return this.one('SELECT definition FROM tbdmt.template WHERE ?', id, model);
  }

  async remove(id: string, model?: string): Promise<void> {
    await this.one('DELETE FROM tbdmt.template WHERE ? RETURNING definition', id, model);
  }

  private async one(statement: string, id: string, model: string | undefined): Promise<Template> {
    const text = statement.replace(
      '?',
      () => `id = $1 AND ($2::text IS NULL OR definition ->> 'model' = $2)`,
    );
    const [row] = await this.database.query<{ definition: Template }>(text, [id, model]);
    if (!row) throw new TemplateNotFound(id);
    return row.definition;
  }
}
