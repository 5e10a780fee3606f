import path from 'node:path';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Framework } from '../../libraries/vocabulary';
import { majorInUse } from '../../program/paths/manifests';

export function majorOf({ project, file }: Interpreter, { name }: Framework): number | undefined {
  return project.memo(`major of ${name}`, path.dirname(file.fileName), () => majorInUse(name, file.fileName));
}

/** Whether the version of a framework that is in use does something, which its table gives the first version of. */
export function hasSince(interpreter: Interpreter, framework: Framework, first: number | undefined): boolean {
  return first !== undefined && (majorOf(interpreter, framework) ?? 0) >= first;
}
