import type ts from 'typescript';
import type { Model } from '../link/model';
import { interpreting } from '../program/run-statistics';
import { Suites } from './knowledge/suites';
import type { Ledger, Need, TestClaims } from './ledger';
import { Modules } from './loading/modules';
import { openReplay } from './replay-file';
import type { Machine } from './replay/machine';

function thoroughReplay(model: Model): Machine {
  return openReplay(model, true);
}

/** What the code under test does in the tests that a node is part of. Only those, or the first of them, are replayed. */
export function usesAround(model: Model, ...nodes: ts.Node[]): Ledger {
  return interpreting(model.file.fileName, () => {
    const machine = model.shared(thoroughReplay);
    machine.part(Suites).runTestsAround(nodes);
    return machine.ledger;
  });
}

/** What the tests around some nodes surely do. The uses of values are not noted. */
export function replayCheaply(model: Model, around: readonly ts.Node[] = [model.file]): Ledger {
  return interpreting(model.file.fileName, () => {
    const machine = openReplay(model, false);
    machine.part(Suites).runTestsAround(around);
    return machine.ledger;
  });
}

/** Whether one of the tests around some nodes surely calls a production function itself. */
export function isExercised(model: Model, body: ts.Node, around: readonly ts.Node[]): boolean {
  return around.length > 0 && replayCheaply(model, around).exercised.has(body);
}

/** Those that a test may need, where the code does not first ask whether they are there. */
export function possibleNeeds(model: Model): Need[] {
  const ledger = usesAround(model, model.file);
  return ledger.needs
    .filter(({ owner, name }) => !ledger.isProbed(owner, name))
    .map((need) => ({ ...need, sure: false }));
}

/** The exports that the file's module mocks lack and that its imports use anywhere, whether or not a test gets there. */
export function unreachedNeeds(model: Model): Need[] {
  const machine = model.shared(thoroughReplay);
  const { needs } = machine.ledger;
  const known = needs.length;
  machine.part(Modules).tryEveryUse();
  return needs.splice(known).filter(({ owner, name }) => !machine.ledger.isProbed(owner, name));
}

/** What the interpreter claims of each test in the file, in a form that a real run can confirm or refute. */
export function claimsOf(model: Model): readonly TestClaims[] {
  usesAround(model, model.file);
  return model.shared(thoroughReplay).part(Suites).claims;
}
