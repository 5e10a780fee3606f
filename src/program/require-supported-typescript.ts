import ts from 'typescript';
import { assertSupportedTypeScript } from './typescript-version';

// TypeScript 7 has no compiler API, so the modules that load next would fail with no word of the cure.
if (Number.parseInt(ts.version, 10) >= 7) assertSupportedTypeScript(ts.version);
