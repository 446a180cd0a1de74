import { posix } from 'node:path';
import { type Archive, folderOf, MAX_UNPACKED_BYTES, readArchive } from '@trunkline/archive';
import { DomainError, messageOf } from '@trunkline/runtime';
import { describeChart, normalChart } from './helm-chart';
import type { ChartModel } from './model';
import { invalidPackage, type PackageFiles } from './package-files';

const isPacked = (path: string): boolean => /\.(tgz|tar\.gz)$/i.test(path);

/** A packed chart, or the Chart.yaml of an unpacked one. */
export const isChartPath = (path: string): boolean => isPacked(path) || posix.basename(path) === 'Chart.yaml';

/** The Helm charts in a package. One that cannot be read matters only if something refers to it. */
export class PackageCharts {
  /** The files of those that the model refers to. */
  readonly taken = new Map<string, Archive>();

  private constructor(
    private readonly archive: Archive,
    private readonly files: PackageFiles,
    private readonly unpacked: Map<string, Archive | string>,
  ) {}

  static async open(archive: Archive, files: PackageFiles, paths: string[]): Promise<PackageCharts> {
    const unpacked = new Map<string, Archive | string>();
    let budget = MAX_UNPACKED_BYTES;
    for (const path of paths.filter(isPacked)) {
      try {
        if (budget <= 0) throw new DomainError('tooLarge', 'The charts of the package unpack to too much');
        const chart = await readArchive(archive.get(path) ?? Buffer.alloc(0), budget);
        for (const content of chart.values()) budget -= content.length;
        unpacked.set(path, chart);
      } catch (error) {
        // It is not known how much a broken one inflated, so each uses up a share.
        budget -= MAX_UNPACKED_BYTES / 8;
        unpacked.set(path, messageOf(error));
      }
    }
    return new PackageCharts(archive, files, unpacked);
  }

  take(file: string): ChartModel {
    const found = this.unpacked.get(file) ?? folderOf(this.archive, posix.dirname(file));
    if (typeof found === 'string') throw invalidPackage(`${file}: ${found}`);
    const chart = normalChart(found);
    const model = { file, ...describeChart(chart, file === 'Chart.yaml' ? 'The chart' : file) };
    this.taken.set(file, chart);
    return model;
  }

  /** For a package from SDC, whose other parts may be of use without the chart. */
  takeOrWarn(file: string): ChartModel | undefined {
    try {
      return this.take(file);
    } catch (error) {
      this.files.warnings.add(messageOf(error));
      return undefined;
    }
  }
}
