import plugin from '../../dist/src/index.js';

/** The messages that a correctness rule gives only under an option of `strict`. */
const STRICT_MESSAGES = {
  'no-missing-export': ['use'],
  'no-return-mismatch': ['plainForPromise', 'resultForVoid', 'enumLiteral', 'nullish'],
};

/** What a finding is judged under: its rule, or `rule:message` for a strict option. */
export function groupOf({ rule, messageId }) {
  return STRICT_MESSAGES[rule]?.includes(messageId) ? `${rule}:${messageId}` : rule;
}

export function isCorrectnessGroup(group) {
  return `${plugin.meta.namespace}/${group}` in plugin.configs.correctness.rules;
}
