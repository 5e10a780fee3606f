// A step of the build: an `.oxlintrc.json` can extend only JSON files.
import fs from 'node:fs';
import path from 'node:path';
import { manifest } from '../report/docs-url';
import presets from './oxlint-presets';

const folder = path.join(__dirname, '../../oxlint');

fs.mkdirSync(folder, { recursive: true });
for (const [name, preset] of Object.entries(presets)) {
  const json = JSON.stringify({ ...preset, jsPlugins: [manifest.name] }, undefined, 2);
  fs.writeFileSync(path.join(folder, `${name}.json`), `${json}\n`);
}
