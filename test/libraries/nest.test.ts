import { libraryCases } from './library-cases';

const files = {
  'src/post.ts': `import { Inject, Injectable } from '@nestjs/common'; import { InjectRepository } from '@nestjs/typeorm';
  import type { Repository } from 'typeorm';
  export class Parcel { id!: string; grams!: number; }
  export interface Courier { collect(id: string): void }
  export const COURIER = Symbol(); export const CLOCK = 'clock';
  @Injectable() export class Scales { weigh() { return 1; } }
  @Injectable() export class Post {
    constructor(
      @InjectRepository(Parcel) private parcels: Repository<Parcel>,
      @Inject(COURIER) private courier: Courier,
      @Inject(CLOCK) private clock: Date,
      @Inject('log') private log: { info(text: string): void },
      private scales: Scales,
    ) {}
    weigh() { return this.scales.weigh().toFixed(0); }
    async keep(parcel: Parcel) { return (await this.parcels.save(parcel)).grams.toFixed(0); }
  }`,
};
const header = `import { Test } from '@nestjs/testing'; import { getRepositoryToken } from '@nestjs/typeorm'; import { it, vi } from 'vitest';
import { COURIER, Parcel, Post, Scales } from '../src/post';`;
const withProvider = (provider: string, then = '') => `it('posts', async () => {
  const module = await Test.createTestingModule({ providers: [Post, ${provider}] }).compile(); ${then} });`;
const KEEP = `await module.get(Post).keep({ id: 'a', grams: 1 });`;

libraryCases(
  'Nest and Suites',
  { header, files },
  {
    'a symbol': withProvider(`{ provide: COURIER, useValue: { collect: vi.fn(), /*!*/pickUp: vi.fn() } }`),
    'a string, however it is written': withProvider(`{ provide: 'clock', useValue: { /*!*/today: vi.fn() } }`),
    'a token that nothing asks for': withProvider(`{ provide: 'other', useValue: { today: vi.fn() } }`),
    'a shape written at the parameter': withProvider(`{ provide: 'log', useValue: { info: vi.fn(), warn: vi.fn() } }`),
    'a repository': withProvider(`{ provide: getRepositoryToken(Parcel), useValue: { /*!*/findByGrams: vi.fn() } }`),
    "a generic method's result": `
      ${withProvider(`{ provide: getRepositoryToken(Parcel), useValue: { save: async () => ({ grams: /*!*/'1' }) } }`, KEEP)}
      ${withProvider(`{ provide: getRepositoryToken(Parcel), useValue: { save: async () => ({ grams: 1 }) } }`, KEEP)}`,
    useMocker: `Test.createTestingModule({}).useMocker((token) => {
        switch (token) { case COURIER: return { /*!*/pickUp: vi.fn() }; default: }
        return Scales === token ? { /*!*/tare: vi.fn() } : { anything: vi.fn() };
      });`,
    Suites: `import { TestBed } from '@suites/unit';
      it('weighs', async () => {
        const { unit, unitRef } = await TestBed.solitary(Post)
          .mock(COURIER).final({ /*!*/pickUp: vi.fn() })
          .mock(Scales).impl((stub) => ({ weigh: stub().mockReturnValue(/*!*/'1') }))
          .compile();
        unit.weigh();
        vi.spyOn(unitRef.get(Scales) as any, /*!*/'tare');
      });`,
  },
);
