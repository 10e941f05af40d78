// The build bundles this folder into dist/cli, which lies as deep in the package, so these hold for both.

export const MANIFEST_URL = new URL("../../package.json", import.meta.url);
export const WEB_PLAYER_URL = new URL("../../dist/web", import.meta.url);

export const jobUrl = (name: string): URL => new URL(`./jobs/${name}.js`, import.meta.url);
