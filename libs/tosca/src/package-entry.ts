import { type Archive, readArchive } from '@trunkline/archive';
import { invalidPackage, type PackageFiles } from './package-files';

// Finding out where a package begins.

export const META = 'TOSCA-Metadata/TOSCA.meta';
export const HEAT_MANIFEST = 'MANIFEST.json';
const MAX_WRAPPERS = 2;

/** The files of a package, taken out of the zip that a signature or a download puts around it. */
export async function openPackage(bytes: Buffer): Promise<Archive> {
  let archive = await readArchive(bytes);
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const paths = [...archive.keys()];
    const [inner, other] = paths.filter((path) => /\.(csar|zip|tgz|tar\.gz)$/i.test(path));
    const isWrapper = !paths.some((path) => /\.(ya?ml|meta|json)$/i.test(path));
    const content = inner !== undefined && other === undefined && isWrapper && archive.get(inner);
    if (!content) break;
    archive = await readArchive(content);
  }
  return archive;
}

export function bareChartOf(files: PackageFiles): string | undefined {
  const chart = files.find('Chart.yaml');
  return chart !== undefined && !hasTosca(files) ? chart : undefined;
}

export const hasTosca = (files: PackageFiles): boolean =>
  files.find(META) !== undefined || toscaFilesOf(files).length > 0;

const toscaFilesOf = (files: PackageFiles): string[] =>
  files.paths.filter(
    (path) =>
      /^[^/]+\.ya?ml$/i.test(path) && /^[ {]*["']?tosca_definitions_version["']? *:/m.test(files.text(path)),
  );

export function entryOf(files: PackageFiles): string {
  const meta = files.find(META);
  if (meta !== undefined) {
    const entry = /^[ \t]*Entry-Definitions[ \t]*:(.+)$/im.exec(files.text(meta))?.[1]?.trim();
    if (!entry) throw invalidPackage(`${META} has no Entry-Definitions line`);
    const path = files.find(entry.replace(/^\//, ''));
    if (path === undefined) throw invalidPackage(`${META} names ${entry}, which is not in the package`);
    return path;
  }
  const candidates = toscaFilesOf(files);
  const [only, other] = candidates;
  if (only !== undefined && other === undefined) return only;
  throw invalidPackage(
    only === undefined
      ? `The package has no ${META}, and no YAML file with a tosca_definitions_version at its top level, nor a Chart.yaml`
      : `The package has no ${META} to say which of ${candidates.join(', ')} is the service`,
  );
}
