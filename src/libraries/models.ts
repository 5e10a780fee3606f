import type { LibraryModel } from '../interpreter/library-model';
import { angularModel } from './angular';
import { lodashModel } from './lodash';
import { nestModel } from './nest';
import { reactModel } from './react/model';
import { rxjsModel } from './rxjs';
import { spectatorModel } from './spectator';
import { svelteModel } from './svelte';
import { vueModel } from './vue';

/** What the interpreter knows of libraries. Any other is out of sight. */
export const libraryModels: readonly LibraryModel[] = [
  angularModel,
  lodashModel,
  nestModel,
  reactModel,
  rxjsModel,
  spectatorModel,
  svelteModel,
  vueModel,
];
