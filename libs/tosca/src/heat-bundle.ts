import { posix } from 'node:path';
import { asRecord, asText, type Fields, isRecord, own } from '@trunkline/runtime';
import type { HeatBundle } from './model';
import { invalidPackage, type PackageFiles } from './package-files';

/** Finds the file that a template refers to. */
export type Locator = (reference: string, from: string) => string | undefined;

const isUrl = (reference: string): boolean => /^[a-z]+:\/\//i.test(reference);
const isTemplateFile = (type: string): boolean => /\.(ya?ml|template)$/i.test(type);

/** The files that a template, or any part of one, includes or nests. */
export function referencesIn(value: unknown): { name: string; isTemplate: boolean }[] {
  if (Array.isArray(value)) return value.flatMap(referencesIn);
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, child]) => {
    if (typeof child !== 'string') return referencesIn(child);
    const isTemplate = key === 'type' && isTemplateFile(child);
    return (isTemplate || key === 'get_file') && !isUrl(child) ? [{ name: child, isTemplate }] : [];
  });
}

export function readHeatBundle(
  files: PackageFiles,
  templatePath: string,
  environmentPath: string | undefined,
  locate: Locator,
): HeatBundle {
  const template = files.text(templatePath);
  const document = files.yaml(templatePath, undefined, template);
  if (document.heat_template_version === undefined) {
    throw invalidPackage(`${templatePath} is not a Heat template: it has no heat_template_version`);
  }
  const parameters = Object.fromEntries(
    Object.entries(asRecord(document.parameters)).map(([name, schema]) => [
      name,
      asText(asRecord(schema).type) ?? 'string',
    ]),
  );
  const environment = environmentPath ? usableEnvironment(files.yaml(environmentPath), parameters) : {};

  // Heat looks every reference up, exactly as written, in one flat map.
  const included = new Map<string, { path: string; text: string }>();
  const include = (source: unknown, from: string): void => {
    for (const { name, isTemplate } of referencesIn(source)) {
      const path = locate(name, from);
      if (path === undefined) {
        files.warnings.add(`${from} refers to ${name}, which is not in the package`);
      } else if (!included.has(name)) {
        const text = files.text(path);
        included.set(name, { path, text });
        if (isTemplate) include(files.yaml(path, undefined, text), path);
      } else if (included.get(name)?.path !== path) {
        throw invalidPackage(`${templatePath} and its nested templates use the name ${name} for two files`);
      }
    }
  };
  include(document, templatePath);
  include(
    Object.values(asRecord(environment.resource_registry)).map((type) => ({ type })),
    environmentPath ?? '',
  );

  return {
    fileName: posix.basename(templatePath),
    template,
    parameters,
    environment,
    files: Object.fromEntries([...included].map(([name, { text }]) => [name, text])),
  };
}

/** Heat refuses empty sections and undeclared parameters, and SDC writes both. */
function usableEnvironment(environment: Fields, declared: Record<string, string>): Fields {
  const values = Object.entries(asRecord(environment.parameters)).filter(
    ([name, value]) => value !== null && own(declared, name) !== undefined,
  );
  const sections = Object.entries(environment).filter(([, section]) => section !== null);
  return { ...Object.fromEntries(sections), parameters: Object.fromEntries(values) };
}
