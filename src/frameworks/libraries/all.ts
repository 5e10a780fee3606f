import type { Framework } from '../vocabulary';
import { mockExtended } from './mock-extended';
import { rxjs } from './rxjs';
import { when } from './when';

export const libraries: readonly Framework[] = [mockExtended, when, rxjs];
