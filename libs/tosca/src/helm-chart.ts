import type { Archive } from '@trunkline/archive';
import { decodeText } from '@trunkline/runtime';
import { valueTypesOf } from './chart-values';
import type { ChartModel } from './model';
import { invalidPackage, PackageFiles } from './package-files';
import { textOf } from './topology';

/** Checks that files are a Helm chart, and says which. Whether its templates render is for Helm to say. */
export function describeChart(chart: Archive, label: string): Omit<ChartModel, 'file'> {
  if (!chart.has('Chart.yaml')) throw invalidPackage(`${label} is not a Helm chart: it has no Chart.yaml`);
  const files = new PackageFiles(chart);
  const metadata = files.yaml('Chart.yaml');
  const [name, version] = [textOf(metadata.name), textOf(metadata.version)];
  if (!/^\w[\w.-]{0,99}$/.test(name))
    throw invalidPackage(`${label}: Chart.yaml needs a name of letters, digits, dots and dashes`);
  if (version === '') throw invalidPackage(`${label}: Chart.yaml has no version`);
  const values = files.yaml('values.yaml');
  return { name, version, valueKeys: Object.keys(values), valueTypes: valueTypesOf(values) };
}

/** Helm would render these too: only in a folder does it leave out what `.helmignore` lists. */
const isBackup = (path: string): boolean =>
  /(^|\/)templates\/(.*\/)?(\.[^/]*|[^/]*(~|\.(bak|orig|swp|tmp)))$/.test(path);

/** Helm reads only UTF-8, and Windows's editors also write UTF-16. */
export function normalChart(chart: Archive): Archive {
  return new Map(
    [...chart]
      .filter(([path]) => !isBackup(path))
      .map(([path, content]) => {
        const isUtf16 = /^(fffe|feff)$/.test(content.toString('hex', 0, 2));
        const isRead = /(^|\/)(templates\/.*|crds\/.*|Chart\.yaml|values\.yaml|values\.schema\.json)$/.test(
          path,
        );
        return [path, isUtf16 && isRead ? Buffer.from(decodeText(content)) : content];
      }),
  );
}
