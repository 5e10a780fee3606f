/** A mock, a cast, a class, or a way round the compiler. */
const SIGN_OF_A_DOUBLE =
  /\b(?:vi|jest|sinon|jasmine|as|any|class|satisfies|provide|Reflect|Object|require)\b|vitest\.|mock|spy|stub|fake|called|property|toMatchObject|safe-doubles|=>\s*\(\s*\{|@ts-|<\w|\[[^\]\d]/i;

const HAND_WRITTEN_METHOD =
  /[{,]\s*(?:async\s+)?\w+\s*\([^)]*\)\s*[{:]|\w\s*:\s*(?:async\s*)?(?:\(|function\b|\w+\s*=>)/;

const PROJECT_IMPORT = /\b(?:from|import)\s*\(?\s*['"](?!node:|vitest['"]|@jest\/|bun:|chai['"]|mocha['"])/g;

/** Whether a file could have a finding. The others never cost a program. */
export function needsTypes(fileName: string, text: string): boolean {
  if (SIGN_OF_A_DOUBLE.test(text) || fileName.includes('__mocks__')) return true;
  // JavaScript needs no cast to hand over a double. In TypeScript, one could still come from a helper: a second import.
  const mayHandOver = !/\.[cm]?tsx?$/.test(fileName) || HAND_WRITTEN_METHOD.test(text);
  return (text.match(PROJECT_IMPORT)?.length ?? 0) > (mayHandOver ? 0 : 1);
}
