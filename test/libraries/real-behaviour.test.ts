import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import sinon from 'sinon';
import { describe, expect, it, vi } from 'vitest';

class Oven {
  heat(degrees?: number, fan?: boolean): unknown {
    return [degrees, fan];
  }
  vent(): unknown {
    return 'real';
  }
}

const fixture = (name) => path.join(import.meta.dirname, 'fixtures', name);
const runNode = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

describe('what the tables assume of each library', () => {
  it("Vitest's calledWith compares every argument, and Sinon's the leading ones", () => {
    const [mock, spy] = [vi.fn(), sinon.spy()];
    mock(1, 2);
    spy(1, 2);
    expect(mock).not.to.have.been.calledWith(1);
    expect(spy.firstCall.calledWith(1)).toBe(true);
  });

  it('any object with asymmetricMatch is a matcher', () => {
    expect([4]).toEqual([{ asymmetricMatch: (n) => n === 4 }]);
  });

  it('vitest-when compares leading arguments only when told to', async () => {
    const { when } = await import('vitest-when');
    const [exact, loose] = [vi.fn(), vi.fn()];
    when(exact).calledWith(1).thenReturn('hit');
    when(loose, { ignoreExtraArgs: true }).calledWith(1).thenReturn('hit');
    expect([exact(1, 2), loose(1, 2)]).toEqual([undefined, 'hit']);
  });

  it('mockDeep takes options before the members', async () => {
    const { mockDeep } = await import('vitest-mock-extended');
    const oven = mockDeep<Oven>({ fallbackMockImplementation: () => 'fallback' }, { vent: () => 'given' });
    expect([oven.heat(), oven.vent()]).toEqual(['fallback', 'given']);
  });

  it('testdouble compares every argument unless told not to, and does not count a rehearsal', async () => {
    const td = await import('testdouble');
    const oven = td.instance(Oven);
    td.when(oven.heat(1)).thenReturn('exact');
    td.when(oven.heat(2), { ignoreExtraArgs: true }).thenReturn('loose');
    expect(td.explain(oven.heat).callCount).toBe(0);
    expect([oven.heat(1, true), oven.heat(2, true)]).toEqual([undefined, 'loose']);
    expect(Object.keys(td.object(['heat']))).toContain('heat');
    td.reset();
  });

  it('ts-mockito compares every argument', async () => {
    const { instance, mock, when } = await import('ts-mockito');
    const oven = mock(Oven);
    when(oven.heat(1)).thenReturn('hit');
    expect([instance(oven).heat(1), instance(oven).heat(1, true)]).toEqual(['hit', null]);
  });

  it('shoehorn returns its argument', async () => {
    const { fromAny, fromPartial } = await import('@total-typescript/shoehorn');
    const parts = {};
    expect(fromPartial(parts)).toBe(parts);
    expect(fromAny(parts)).toBe(parts);
  });

  it('aws-sdk-client-mock answers by the class of the command', async () => {
    const { ListQueuesCommand, PurgeQueueCommand, SQSClient } = await import('@aws-sdk/client-sqs');
    const { mockClient } = await import('aws-sdk-client-mock');
    const sqs = mockClient(SQSClient);
    sqs
      .on(PurgeQueueCommand)
      .resolves({})
      .on(ListQueuesCommand)
      .resolves({ QueueUrls: ['a'] });
    // Through the stub itself, so that no client is made and nothing could be sent.
    expect(await sqs.send(new ListQueuesCommand({}))).toEqual({ QueueUrls: ['a'] });
    expect(SQSClient.prototype.send).toBe(sqs.send);
    sqs.restore();
  });

  it('ng-mocks stubs the methods that the overrides leave out', async () => {
    await import('@angular/compiler');
    const { MockProvider, MockService } = await import('ng-mocks');
    const oven = MockService(Oven, { heat: () => 'given' });
    expect([oven.heat(), oven.vent()]).toEqual(['given', undefined]);
    expect(MockProvider(Oven, oven, 'useValue')).toMatchObject({ provide: Oven, useValue: oven });
  });

  it('Spectator stubs the methods that the overrides leave out', () => {
    const answers = Array(2).fill(['given', 'told']);
    expect(JSON.parse(runNode(fixture('spectator.mjs')))).toEqual({ token: 'Oven', answers });
  });

  it('Suites stubs the methods that `impl` leaves out, but not those that `final` does', () => {
    expect(JSON.parse(runNode(fixture('suites.cjs')))).toEqual([
      { heat: 'final', vent: 'undefined' },
      { heat: 'impl', vent: 'function' },
    ]);
  });

  it('jest-when and jest-mock-extended choose their answers as their tables say', () => {
    const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
    const config = { rootDir: fixture('jest'), testRegex: '.cjs$', transform: {} };
    expect(JSON.parse(runNode(jest, '--json', '--config', JSON.stringify(config))).numPassedTests).toBe(2);
  });

  it('proxyquire starts from the loaded module and esmock from the test, and both keep the other exports', () => {
    expect(runNode(fixture('load.mjs')).trim()).toBe('2 EUR 3 EUR');
  });
});
