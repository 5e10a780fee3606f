import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// Preloaded into a measured process, and into any that it starts with its own flags. Each adds a line of figures.
if (isMainThread) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const usage = { cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024 };
    fs.appendFileSync(process.env.BENCHMARK_USAGE, `${JSON.stringify(usage)}\n`);
  });
}
