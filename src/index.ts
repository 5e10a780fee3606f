import { loadPlugin } from './bundle';

const plugin = loadPlugin();

// Node finds a CommonJS module's named exports by reading lines like these.
module.exports.meta = plugin.meta;
module.exports.rules = plugin.rules;
module.exports.configs = plugin.configs;

export = plugin;
