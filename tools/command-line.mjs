import fs from 'node:fs';
import { parseArgs } from 'node:util';

/** @typedef {{ help: string, choices?: string[], least?: number, default?: string | number | boolean }} Option */

/**
 * Ends the tool over a mistake of its user, with no stack trace.
 * @returns {never}
 */
export function refuse(problem) {
  console.error(`${problem}\nSee --help.`);
  process.exit(2);
}

function checked(name, option, given) {
  const { choices, least = 0, default: usual } = option;
  if (given === undefined) return usual;
  if (choices && !choices.includes(given)) refuse(`--${name} must be one of ${choices.join(', ')}.`);
  if (typeof usual !== 'number') return given;
  if (!/^\d+$/.test(given) || Number(given) < least) refuse(`--${name} must be a whole number from ${least}.`);
  return Number(given);
}

function helpFor(usage, options) {
  const lines = Object.entries(options).map(([name, { help, choices, default: usual }]) => {
    const notes = [choices?.join(', '), usual !== undefined && usual !== false && `default ${usual}`].filter(Boolean);
    return `  --${name.padEnd(12)}${help}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  });
  return `${usage.trim()}\n\n${lines.join('\n')}`;
}

/**
 * Reads the arguments, or prints the help. An option has the type of its default, or else is a string.
 * @template {Record<string, Option>} Options
 * @param {Options} options
 * @returns {{ operands: string[] } & {
 *   [Name in keyof Options]: Options[Name] extends { default: infer Usual } ? Usual : string | undefined
 * }}
 */
export function readCommandLine(usage, options, { leastOperands = 1 } = {}) {
  const typeOf = (option) => ({ type: typeof option.default === 'boolean' ? 'boolean' : 'string' });
  const types = Object.fromEntries(Object.entries(options).map(([name, option]) => [name, typeOf(option)]));
  let parsed;
  try {
    parsed = parseArgs({ options: { ...types, help: { type: 'boolean' } }, allowPositionals: true });
  } catch (error) {
    refuse(error.message);
  }
  if (parsed.values.help) {
    console.log(helpFor(usage, options));
    process.exit(0);
  }
  if (parsed.positionals.length < leastOperands) refuse(usage.trim().split('\n')[0]);
  const values = Object.entries(options).map(([name, option]) => [name, checked(name, option, parsed.values[name])]);
  return { operands: parsed.positionals, ...Object.fromEntries(values) };
}

function readWith(parse, fileName) {
  try {
    return parse(fs.readFileSync(fileName, 'utf8'));
  } catch (error) {
    return refuse(`Cannot read ${fileName}: ${error.message}`);
  }
}

const parseLines = (text) => text.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));

export const readJson = (fileName) => readWith(JSON.parse, fileName);

export const readJsonLines = (fileName) => readWith(parseLines, fileName);
