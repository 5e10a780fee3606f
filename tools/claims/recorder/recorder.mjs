// Runs beside a checkout's tests. It imports nothing, since they may have mocked any module.

const DEEPEST_CALL = 30;
const FRAMES_KEPT = 3;
const PACKAGE = /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
const MOCKING_PACKAGES = ['jest-mock', '@vitest/spy', 'tinyspy', 'vitest'];
/** The folder that `openRunner` copies these files to. */
const OWN_FILE = /[\\/]\.recorder[\\/]/;
const POSITION = /^\s*at (?:.*? \()?(?:file:\/\/)?(.+):(\d+):(\d+)\)?$/;

/** Unformatted, since formatting reads source maps through `fs` and `path`, which a test may be spying on. */
function framesBelow(callee, most) {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = most;
  const holder = {};
  Error.captureStackTrace(holder, callee);
  const frames = holder.stack;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  // There are none while another stack is being formatted.
  return Array.isArray(frames) ? frames.filter((frame) => /^(?!node:).*[\\/]/.test(frame.getFileName() ?? '')) : [];
}

const packageOf = (frame) => PACKAGE.exec(frame.getFileName())?.[1];

const isMachinery = (frame) => MOCKING_PACKAGES.includes(packageOf(frame) ?? '') || OWN_FILE.test(frame.getFileName());

/** Notes where mocks are made, and which are called in each test. A mock is never wrapped, which a test could notice. */
export class Recorder {
  #format;
  #places = new Map();
  #sites = new Set();
  #mocks = new WeakMap();
  #watched = new WeakSet();
  #open = new Set();
  #test;

  /** `format` is the runner's `Error.prepareStackTrace`, which knows its source maps. */
  constructor(format) {
    this.#format = format;
  }

  /**
   * Wraps `fn` or `spyOn`. `onNew` gets each mock once. `replaced` gives the mock that a new one would take over from.
   * @param {object} owner
   * @param {string} name
   * @param {{ onNew?: Function, replaced?: Function }} hooks
   */
  watchMaker(owner, name, { onNew, replaced }) {
    const make = owner[name];
    const watching = (...given) => {
      const earlier = replaced?.(...given);
      const mock = make.apply(owner, given);
      const [caller] = framesBelow(watching, 1);
      if (caller && !packageOf(caller) && this.#noteMade(mock, this.#placeOf(caller), earlier)) onNew?.(mock);
      return mock;
    };
    owner[name] = watching;
  }

  /** Jest, and Vitest from 4 on, start a call by adding to a mock's `invocationCallOrder`. Gives its stand-in. */
  watchOrder(mock, order) {
    if (!this.#mocks.has(mock) || this.#watched.has(order)) return order;
    const set = (list, key, value) => {
      if (key === `${list.length}`) this.noteCall(mock, set);
      return Reflect.set(list, key, value);
    };
    const watched = new Proxy(order, { set });
    this.#watched.add(watched);
    return watched;
  }

  /** `callee` is the recorder's function that the mock has reached. */
  noteCall(mock, callee) {
    const test = this.#test;
    if (!test) return;
    const known = this.#mocks.get(mock);
    const aliases = test.aliases.get(known);
    const sites = new Set([...known.sites, ...(aliases ?? [])]);
    const leftover = known.madeIn !== undefined && !aliases;
    const key = `${[...sites].map(({ id }) => id)} ${leftover}`;
    if (test.calls.has(key)) return;
    /** @type {{ sites: Set<object>, leftover: boolean, stack: object[], library?: string }} */
    const call = { sites, leftover, stack: [] };
    // Noted first, since the test may be spying on something that is used below.
    test.calls.set(key, call);
    const frames = framesBelow(callee, DEEPEST_CALL).filter((frame) => !isMachinery(frame));
    call.library = frames[0] && packageOf(frames[0]);
    const own = frames.filter((frame) => !packageOf(frame));
    call.stack = own.slice(0, FRAMES_KEPT).map((frame) => this.#placeOf(frame));
  }

  /** The nearest place in the checkout's own code from which a function was reached. */
  callerOf(callee) {
    const frame = framesBelow(callee, DEEPEST_CALL).find((each) => !packageOf(each));
    return frame && this.#placeOf(frame);
  }

  startTest() {
    const test = { calls: new Map(), aliases: new Map(), overlaps: false };
    this.#open.add(test);
    if (this.#open.size > 1) for (const each of this.#open) each.overlaps = true;
    return (this.#test = test);
  }

  endTest(test) {
    this.#open.delete(test);
    this.#test = undefined;
  }

  /** A place in the source as it was written. Only for use once the tests are over. */
  positionOf(place) {
    place.text ??= this.#format(new Error(), [place.frame]).split('\n').at(-1);
    const [, file, line, column] = POSITION.exec(place.text) ?? [];
    return file && `${file.replace(/\?.*/, '')}:${line}:${column}`;
  }

  sitesMade() {
    return this.#positionsOf(this.#sites);
  }

  callsIn(test) {
    return [...test.calls.values()].map(({ sites, stack, library, leftover }) => ({
      sites: this.#positionsOf(sites),
      stack: this.#positionsOf(stack),
      library,
      leftover: leftover || undefined,
    }));
  }

  #positionsOf(places) {
    return [...places].flatMap((place) => this.positionOf(place) ?? []);
  }

  #placeOf(frame) {
    const key = `${frame.getFileName()}:${frame.getLineNumber()}:${frame.getColumnNumber()}`;
    if (!this.#places.has(key)) this.#places.set(key, { id: this.#places.size, frame });
    return this.#places.get(key);
  }

  /** A spy on what is a mock already is that mock under a second site, for as long as the test that asked for it. */
  #noteMade(mock, site, earlier) {
    this.#sites.add(site);
    const isNew = !this.#mocks.has(mock);
    const before = this.#mocks.get(isNew ? earlier : mock);
    if (isNew) this.#mocks.set(mock, { sites: new Set(before?.sites ?? [site]), madeIn: this.#test });
    const known = this.#mocks.get(mock);
    const aliases = this.#test?.aliases;
    if (aliases) aliases.set(known, [...(aliases.get(before) ?? []), site]);
    else known.sites.add(site);
    return isNew;
  }
}
