import { describe, expect, it } from 'vitest';
import { readFixture } from './project.js';
import { createSuite, JEST, JEST_29, MOCHA, NODE_TEST, siteOf, unprovenIn, unprovenSites, VITESTS } from './runners.js';

const linesOf = (test: string): string[] => readFixture(`library/${test}.test.js`).split('\n');

const FAILURES = linesOf('wrong').flatMap((line, index) =>
  line.startsWith('  // ') ? { parts: line.slice(5).split(' … '), site: `test/wrong.test.js:${index + 2}` } : [],
);

describe.concurrent.for([...VITESTS, JEST, JEST_29, NODE_TEST, MOCHA])('$name', (runner) => {
  it('fails each wrong test with its reason and its line, and passes the right ones', async (context) => {
    const hasExpect = runner !== NODE_TEST && runner !== MOCHA;
    const { output } = await createSuite(context, runner, ['wrong', 'right', ...(hasExpect ? ['counted'] : [])]).run();
    // Some runners print the source around a failure, where the comment has the same words.
    // Vitest 3 also prints each message as it goes, with no place.
    const messages = output.replace(/^[^]* Failed Tests /, '').replace(/^[ >]*\d+ ?\|.*\n/gm, '');
    expect(FAILURES).toHaveLength(20);
    for (const { parts, site } of FAILURES) {
      const [beginning, ...details] = parts;
      const report = messages.split(beginning!)[1] ?? '';
      const place = /test\/wrong\.test\.js:\d+/.exec(report);
      expect(place?.[0], `${beginning}\n${output}`).toBe(site);
      for (const detail of details) expect(report.slice(0, place!.index)).toContain(detail);
    }
    expect(output).toMatch(runner.summary(FAILURES.length + (hasExpect ? 2 : 0), 'fail'));
    expect(output).toMatch(runner.summary(hasExpect ? 14 : 10, 'pass'));
  });

  it('takes no proof from a stub or from a value that only looks right', async (context) => {
    const { code, output } = await createSuite(context, runner, ['laundered']).run();
    expect(output).toMatch(runner.summary(5, 'pass'));
    expect(unprovenIn(output), output).toEqual(unprovenSites('laundered'));
    expect(output.match(/while a stub on the same object answered/g)).toHaveLength(7);
    expect(output).toContain('Say what matters about it with argThat()');
    expect(output).toContain('A fake of its class stands for any');
    expect(code).toBe(1);
  });

  it('takes no proof from an attempt that failed', async (context) => {
    const { code, output } = await createSuite(context, runner, ['retried']).run();
    expect(output).toMatch(runner.summary(2, 'pass'));
    expect(unprovenIn(output), output).toEqual(unprovenSites('retried'));
    expect(output).toContain('made this call in a test or an attempt that did not pass');
    expect(code).toBe(1);
  });

  it('fails for a floating rejection, watched or not', async (context) => {
    const suite = createSuite(context, runner, ['floating']);
    // Mocha lets a floating rejection pass unless Node is told otherwise.
    const command = runner === MOCHA ? ['--unhandled-rejections=strict', ...runner.command] : runner.command;
    for (const COURIER of ['unwatched', 'watched', 'stubbed']) {
      const { code, output } = await suite.node(command, { COURIER });
      expect(output, COURIER).toContain('No such parcel');
      expect(code, COURIER).not.toBe(0);
    }
  });

  it('fails the run for an assertion that the last hook left unfinished', async (context) => {
    const { code, output } = await createSuite(context, runner, ['after-all']).run();
    expect(output).toContain('assertReceived(…).rate is unfinished');
    expect(output).toContain(siteOf('after-all', 'assertReceived(courier)'));
    expect(code).not.toBe(0);
  });
});
