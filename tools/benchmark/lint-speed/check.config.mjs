import fs from 'node:fs';
import { configNamed } from './configurations.mjs';

// `recommended`, narrowed to the measured files. Given as paths, they would select every test that depends on them.
const measured = new Set(JSON.parse(fs.readFileSync(process.env.BENCHMARK_FILES, 'utf8')));
const [recommended] = await configNamed('own-program');

export default [{ ...recommended, files: recommended.files.map((glob) => [glob, (name) => measured.has(name)]) }];
