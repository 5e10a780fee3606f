import { join } from 'node:path';

interface JestConfig {
  setupFilesAfterEnv?: string[];
  reporters?: unknown[];
  projects?: unknown[];
}

function withSetupFile(config: JestConfig): JestConfig {
  return { ...config, setupFilesAfterEnv: [join(__dirname, 'jest-setup.js'), ...(config.setupFilesAfterEnv ?? [])] };
}

/** Adds the set-up file and the contract reporter to a Jest configuration that cannot use the preset. */
export function withSafeDoubles<Config extends object>(config: Config): Config {
  const { reporters = ['default'], projects }: JestConfig = config;
  const inProjects = projects && {
    projects: projects.map((project) => (typeof project === 'object' && project ? withSetupFile(project) : project)),
  };
  return {
    ...config,
    ...withSetupFile(config),
    ...inProjects,
    reporters: [...reporters, join(__dirname, 'jest-reporter.js')],
  };
}
