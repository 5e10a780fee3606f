import type ts from 'typescript';
import type { Model } from '../../link/model';
import { usesAround } from '../../uses';
import type { Unanswered } from '../../uses/ledger';
import { sureLedger } from '../needs';

/** A mock that gives `undefined`, since nothing has stubbed it, to code that calls or reads through its result. */
export interface UntoldMock extends Unanswered {
  /** The mock, or the test's call if a helper makes it. */
  place: ts.Node;
}

/** Those that fail their test; with `hiddenToo`, also the file's own where a `catch` or a loose promise hides that. */
export function untoldMocks(model: Model, hiddenToo: boolean): UntoldMock[] {
  const { tracer } = model;
  const found = new Map([...(model.shared(sureLedger)?.untoldMocks ?? [])].filter(([, { failsTest }]) => failsTest));
  const makesMocks = tracer.made('mock').some(({ node }) => model.owns(node)) || tracer.made('spy-object').length > 0;
  for (const [mock, call] of hiddenToo && makesMocks ? usesAround(model, model.file).untoldMocks : [])
    if (model.owns(mock) && !found.has(mock)) found.set(mock, call);
  return [...found].flatMap(([mock, call]) => {
    const place = model.owns(mock) ? mock : call.entry;
    return place === model.file ? [] : { ...call, place };
  });
}
