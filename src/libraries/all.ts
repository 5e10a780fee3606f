import type { Framework } from './vocabulary';
import { angular } from './angular';
import { awsSdkClientMock } from './aws-sdk-client-mock';
import { esmock } from './esmock';
import { mockExtended } from './mock-extended';
import { ngMocks } from './ng-mocks';
import { proxyquire } from './proxyquire';
import { rxjs } from './rxjs';
import { shoehorn } from './shoehorn';
import { spectator } from './spectator';
import { suites } from './suites';
import { svelte } from './svelte';
import { testdouble } from './testdouble';
import { tsMockito } from './ts-mockito';
import { vue } from './vue';
import { when } from './when';

export const libraries: readonly Framework[] = [
  angular,
  awsSdkClientMock,
  esmock,
  mockExtended,
  ngMocks,
  proxyquire,
  rxjs,
  shoehorn,
  spectator,
  suites,
  svelte,
  testdouble,
  tsMockito,
  vue,
  when,
];
