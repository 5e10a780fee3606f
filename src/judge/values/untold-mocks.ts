import type ts from 'typescript';
import type { Model } from '../../link/model';
import { usesAround } from '../../uses';
import type { Unanswered } from '../../interpreter/ledger';
import { sureLedger } from '../needs';
import { verdict, type Verdict } from '../verdict';
import { cutOffReliances } from '../effects/unfailing-assertions';

/** A mock that gives `undefined`, since nothing has stubbed it, to code that calls or reads through its result. */
export interface UntoldMock extends Unanswered {
  /** The mock, or the test's call if a helper makes it. */
  place: ts.Node;
  /** The denied mock, or the result, that the test never gets to for the failure. */
  cutOff: ts.Node | undefined;
}

/** Those that fail their test or cut off what it is about; with `hiddenToo`, also the file's own where a `catch` or a loose promise hides that. */
export function untoldMocks(model: Model, hiddenToo: boolean): Verdict<UntoldMock>[] {
  const { tracer } = model;
  const found = new Map([...(model.shared(sureLedger)?.untoldMocks ?? [])].filter(([, { failsTest }]) => failsTest));
  const cutOff = model.shared(cutOffReliances);
  for (const mock of cutOff.keys()) {
    const call = usesAround(model, model.file).untoldMocks.get(mock);
    if (call) found.set(mock, call);
  }
  const makesMocks = tracer.made('mock').some(({ node }) => model.owns(node)) || tracer.made('spy-object').length > 0;
  for (const [mock, call] of hiddenToo && makesMocks ? usesAround(model, model.file).untoldMocks : [])
    if (model.owns(mock) && !found.has(mock)) found.set(mock, call);
  return [...found].flatMap(([mock, call]) => {
    const place = model.owns(mock) ? mock : call.entry;
    const grounds = { nullish: () => !call.failsTest && !cutOff.has(mock) };
    return place === model.file
      ? []
      : verdict(place, 'The mock is given no result.', grounds, () => ({ ...call, place, cutOff: cutOff.get(mock) }));
  });
}
