import { withSafeDoubles } from './jest.js';

const preset: object = withSafeDoubles({});

export = preset;
