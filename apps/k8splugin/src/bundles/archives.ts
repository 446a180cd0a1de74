import { posix } from 'node:path';
import { type Archive, folderOf, readArchive, writeTgz } from '@trunkline/archive';
import { asList, asRecord, asText, decodeText, DomainError, isRecord } from '@trunkline/runtime';
import { describeChart, normalChart, parseYaml } from '@trunkline/tosca';

const MANIFEST = 'manifest.yaml';
const CHART_FOLDERS = ['templates', 'charts', 'crds'];

/** What a profile, or a template without a chart, does to a chart. */
export interface Customization {
  valuesFile?: string;
  /** By their paths in the chart. */
  files: Archive;
}

const refusal = (text: string): DomainError => new DomainError('invalid', text);

/** The chart in an upload: at its top, in the named folder, or in the first folder that has one. */
export function chartIn(
  upload: Archive,
  chartName: string | undefined,
): { name: string; files: Archive } | undefined {
  const folders = [...upload.keys()].flatMap((path) => /^([^/]+)\/Chart\.yaml$/.exec(path)?.[1] ?? []);
  const folder = upload.has('Chart.yaml') ? '' : (folders.find((each) => each === chartName) ?? folders[0]);
  if (folder === undefined) return undefined;
  if (folder && folders.length > 1 && chartName && folder !== chartName)
    throw refusal(`The upload has the charts ${folders.join(', ')}, but not ${chartName}`);
  const files = normalChart(folderOf(upload, folder));
  return { name: describeChart(files, 'The upload').name, files };
}

export const packChart = (files: Archive): Promise<Buffer> => writeTgz(files, 'chart');

export function customizationIn(upload: Archive): Customization {
  const read = (path: string): Buffer => {
    const content = upload.get(inside(path));
    if (!content) throw refusal(`${MANIFEST} names ${path}, which is not in the upload`);
    return content;
  };
  if (!upload.has(MANIFEST)) throw refusal(`The upload has no ${MANIFEST}`);
  const { values, configresource } = asRecord(asRecord(parseYaml(decodeText(read(MANIFEST)), MANIFEST)).type);
  const valuesName = asText(values);
  if (!valuesName && asList(configresource).length === 0 && upload.size > 1)
    throw refusal(
      `${MANIFEST} uses none of the other files; name them in type.values or type.configresource`,
    );
  const valuesFile = valuesName ? decodeText(read(valuesName)) : undefined;
  if (valuesName && !isRecord(parseYaml(valuesFile ?? '', valuesName) ?? {}))
    throw refusal(`${valuesName} must be a mapping of values`);

  const files = asList(configresource).map((entry): [string, Buffer] => {
    const [from, to] = [asRecord(entry).filepath, asRecord(entry).chartpath].map(asText);
    if (!from || !to) throw refusal(`Each configresource of ${MANIFEST} needs a filepath and a chartpath`);
    // A chartpath begins with the chart's own folder, which people also leave out.
    const [first = '', ...rest] = inside(to).split('/');
    return [rest.length === 0 || CHART_FOLDERS.includes(first) ? inside(to) : rest.join('/'), read(from)];
  });
  return { valuesFile, files: normalChart(new Map(files)) };
}

function inside(path: string): string {
  const normal = posix.normalize(path.replaceAll('\\', '/'));
  if (/^(\/|\.\.(\/|$))/.test(normal))
    throw refusal(`${MANIFEST} names ${path}, which points outside the upload`);
  return normal;
}

/** A packed chart with some of its files replaced or added. */
export async function customized(chart: Buffer, customizations: Customization[]): Promise<Buffer> {
  const files = customizations.flatMap((each) => [...each.files]);
  return files.length === 0 ? chart : packChart(new Map([...(await readArchive(chart)), ...files]));
}
