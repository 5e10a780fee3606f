// What this repository's measuring tools and tests take from a build. The package exports none of it.
export { lightParser } from './cli/check/light-parser';
export { ownParser } from './hosts/compiler-users';
export { allVerdicts } from './judge/checks';
export { describePlace } from './judge/elsewhere';
export { EXCEPTIONS } from './judge/reasons';
export { reasonsAgainst } from './judge/verdict';
export { refreshTsconfigIndex } from './program/tsconfig-index';
export { modelFor } from './report/file-model';
export { claimsOf } from './uses';
