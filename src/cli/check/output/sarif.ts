import { plugin } from '../../../plugin';
import { manifest } from '../../../report/docs-url';
import { PLUGIN_NAME } from '../../../report/settings';
import type { Entry } from './fingerprints';

function describeRule(id: string): object {
  const { docs } = Object.entries(plugin.rules).find(([name]) => id === `${PLUGIN_NAME}/${name}`)?.[1].meta ?? {};
  return { id, shortDescription: { text: docs?.description ?? 'The file does not parse' } };
}

/** SARIF 2.1.0, as GitHub's code scanning and others read it. */
export function sarifOf(entries: readonly Entry[], faults: readonly string[]): string {
  const rules = [...new Set(entries.map(({ rule }) => rule))].sort();
  const results = entries.map(({ file, rule, fingerprint, message }) => ({
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    level: message.severity === 2 ? 'error' : 'warning',
    message: { text: message.message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
          region: {
            startLine: message.line || 1,
            startColumn: message.column || 1,
            endLine: message.endLine,
            endColumn: message.endColumn,
          },
        },
      },
    ],
    partialFingerprints: { 'safeDoubles/v1': fingerprint },
  }));
  const run = {
    tool: { driver: { name: PLUGIN_NAME, version: manifest.version, rules: rules.map(describeRule) } },
    invocations: [
      {
        executionSuccessful: faults.length === 0,
        toolConfigurationNotifications: faults.map((text) => ({ level: 'error', message: { text } })),
      },
    ],
    columnKind: 'utf16CodeUnits',
    results,
  };
  return JSON.stringify(
    { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] },
    undefined,
    2,
  );
}
