import type ts from 'typescript';
import type { Model } from '../../link/model';
import { usesAround } from '../../uses';
import type { Unanswered } from '../../interpreter/ledger';
import { sureLedger } from '../needs';
import { verdict, type Verdict } from '../verdict';

/** A mock that gives `undefined`, since nothing has stubbed it, to code that calls or reads through its result. */
export interface UntoldMock extends Unanswered {
  /** The mock, or the test's call if a helper makes it. */
  place: ts.Node;
}

/** Those that fail their test; with `hiddenToo`, also the file's own where a `catch` or a loose promise hides that. */
export function untoldMocks(model: Model, hiddenToo: boolean): Verdict<UntoldMock>[] {
  const { tracer } = model;
  const found = new Map([...(model.shared(sureLedger)?.untoldMocks ?? [])].filter(([, { failsTest }]) => failsTest));
  const makesMocks = tracer.made('mock').some(({ node }) => model.owns(node)) || tracer.made('spy-object').length > 0;
  for (const [mock, call] of hiddenToo && makesMocks ? usesAround(model, model.file).untoldMocks : [])
    if (model.owns(mock) && !found.has(mock)) found.set(mock, call);
  return [...found].flatMap(([mock, call]) => {
    const place = model.owns(mock) ? mock : call.entry;
    const grounds = { nullish: () => !call.failsTest };
    return place === model.file
      ? []
      : verdict(place, 'The mock is given no result.', grounds, () => ({ ...call, place }));
  });
}
