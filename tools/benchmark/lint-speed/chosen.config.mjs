import { configNamed } from './configurations.mjs';

export default await configNamed(process.env.BENCHMARK_CONFIGURATION);
