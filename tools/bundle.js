import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// esbuild alone drops the decorator metadata that Nest's injector reads.
const swc = {
  name: 'swc',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const { code } = await transformFile(path, { configFile: `${root}.swcrc`, swcrc: false });
      return { contents: code, loader: 'js' };
    });
  },
};

export function bundle(entry, outfile) {
  return build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    tsconfig: 'tsconfig.base.json',
    plugins: [swc],
  });
}
