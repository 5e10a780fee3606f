import { callBack, offerCallbacks, share } from '../../interpreter/evaluation/escapes';
import { settle } from '../../interpreter/evaluation/promises';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import {
  callsAtOnce,
  exportsOf,
  givesFirstArgument,
  modelFor,
  type FunctionModel,
  type LibraryModel,
} from '../../interpreter/library-model';
import { objectsIn, onlyObject, SOME_STRING, UNDEFINED } from '../../interpreter/state/lattice';
import { option } from '../../interpreter/state/lookup';
import { TOP, widen, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import { contexts, Renderer } from './renderer';
import { callOut } from '../../interpreter/evaluation/unknown-calls';

/** Renders, and gives the means to do so again.  */
function mounted(
  interpreter: Interpreter,
  { given, node }: Call,
  render: (value: Value) => void,
  first: Value,
  inBrowser: boolean,
): HeapObject {
  const renderer = partOfRun(interpreter, Renderer);
  const wrapper = option(given[1], 'wrapper');
  const outer = renderer.unmounting;
  const unmounting = (renderer.unmounting = [] as Value[]);
  const whole = (): void => (wrapper ? renderer.wrap(wrapper, () => render(first), node) : render(first));
  renderer.mount(whole, node, inBrowser);
  renderer.unmounting = outer;
  const unmount = interpreter.heap.function((call) => {
    for (const hook of unmounting.splice(0))
      if (interpreter.path.isLive) interpreter.call(hook, { node: call.node, given: [] });
    return callOut(interpreter, call, false);
  });
  const rerender = interpreter.heap.function((call) => {
    renderer.mount(() => render(call.given[0] ?? TOP), call.node, inBrowser, true);
    return UNDEFINED;
  });
  return interpreter.heap.foreign({ rerender: rerender.value, unmount: unmount.value });
}

function rendering(inBrowser: boolean): FunctionModel {
  return (interpreter, call) => {
    const renderer = partOfRun(interpreter, Renderer);
    const render = (tree: Value): void => {
      // React leaves out a child whose props are the same.
      if (renderer.isRepeat) interpreter.path.possibly(() => renderer.render(tree, call.node));
      else renderer.render(tree, call.node);
    };
    const result = mounted(interpreter, call, render, call.given[0] ?? TOP, inBrowser);
    return inBrowser ? result.value : SOME_STRING;
  };
}

const renderHook: FunctionModel = (interpreter, call) => {
  const [hook = TOP, options] = call.given;
  const result = interpreter.heap.object({ current: TOP });
  const render = (props: Value): void => {
    const value = interpreter.call(hook, { node: call.node, given: [props] });
    if (interpreter.path.isLive) interpreter.heap.set(result, 'current', value);
  };
  const first = options && !onlyObject(options) ? TOP : (option(options, 'initialProps') ?? UNDEFINED);
  const made = mounted(interpreter, call, render, first, true);
  interpreter.heap.define(made, 'result', result.value);
  return made.value;
};

const effect: FunctionModel = (interpreter, { given: [callee = TOP], node }) => {
  const { effects } = partOfRun(interpreter, Renderer);
  if (effects) effects.push({ callee, isMust: interpreter.path.isMust });
  else offerCallbacks(interpreter, [callBack(interpreter, callee, node)], node);
  // It runs again whenever what it depends on has changed.
  for (const each of objectsIn(callee)) interpreter.run.callbacks.set(each, node);
  return UNDEFINED;
};

/** On a later render, a hook gives either what it is given now or what it has kept. */
function memoized(compute: (interpreter: Interpreter, call: Call) => Value): FunctionModel {
  return (interpreter, call) =>
    partOfRun(interpreter, Renderer).isRepeat
      ? widen(interpreter.path.possibly(() => compute(interpreter, call)))
      : compute(interpreter, call);
}

const useMemo = memoized((interpreter, { given: [compute = TOP], node }) =>
  interpreter.call(compute, { node, given: [] }),
);

const useState: FunctionModel = (interpreter, { given: [initial = UNDEFINED], node }) => {
  const { heap } = interpreter;
  const isLazy = onlyObject(initial)?.kind === 'function';
  const first = isLazy ? useMemo(interpreter, { node, given: [initial] }) : initial;
  const set = heap.function((call) => (share(interpreter, call.given, call.node), UNDEFINED));
  return heap.list([widen(first ?? TOP), set.value]).value;
};

const createContext: FunctionModel = ({ heap }, { given: [initial = UNDEFINED] }) => {
  const provider = heap.function(({ given: [props] }) => option(props, 'children') ?? TOP);
  heap.define(provider, 'Provider', provider.value);
  const cell = heap.cell(widen(initial));
  cell.isSame = (): boolean => true;
  contexts.give(provider, cell);
  return provider.value;
};

const useContext: FunctionModel = (interpreter, { given: [given] }) => {
  const context = onlyObject(given);
  const cell = context && contexts.of(context);
  // A provider that is out of sight may hold any of the project's code.
  if (!cell || cell.value.isTop) interpreter.run.ledger.addLimit('framework');
  return cell?.value ?? TOP;
};

/** Anything but a context may suspend the component. */
const use: FunctionModel = (interpreter, call) => {
  const context = onlyObject(call.given[0]);
  if (context && contexts.of(context)) return useContext(interpreter, call);
  interpreter.path.mayRaise();
  interpreter.path.doubt();
  return widen(settle(call.given[0] ?? TOP).content);
};

const TESTING_LIBRARIES = ['react', 'react-native', 'react-hooks', 'preact']
  .map((name) => `@testing-library/${name}`)
  .join(' ');

export const reactModel: LibraryModel = {
  functions: {
    ...modelFor('react:memo react:forwardRef react:useEffectEvent', givesFirstArgument),
    ...modelFor('react:useEffect react:useLayoutEffect', effect),
    'react:useCallback': memoized((_, { given }) => given[0] ?? TOP),
    'react:useMemo': useMemo,
    'react:useRef': ({ heap }, { given: [initial = UNDEFINED] }) => heap.object({ current: widen(initial) }).value,
    'react:useState': useState,
    'react:createContext': createContext,
    'react:useContext': useContext,
    'react:use': use,
    ...modelFor(exportsOf('react-dom/server', 'renderToString renderToStaticMarkup'), rendering(false)),
    ...modelFor(
      [...exportsOf(TESTING_LIBRARIES, 'render'), 'react-test-renderer:create', 'enzyme:mount'],
      rendering(true),
    ),
    ...modelFor(exportsOf(TESTING_LIBRARIES, 'renderHook'), renderHook),
    ...modelFor(exportsOf(`react react-dom/test-utils ${TESTING_LIBRARIES}`, 'act'), callsAtOnce),
  },
  harmless: exportsOf('react', 'Component PureComponent useId'),
  readOnly: [...exportsOf('react', '*'), ...exportsOf(TESTING_LIBRARIES, '*')],
};
