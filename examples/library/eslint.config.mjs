import safeDoubles from 'eslint-plugin-safe-doubles';
import { defineConfig } from 'eslint/config';

export default defineConfig({ extends: [safeDoubles.configs.strict] });
