import { libraryCases } from './library-cases';

const files = {
  'src/panel.ts': `import { Component, inject, Injector } from '@angular/core'; import { Oven } from './oven';
  @Component({ template: '' }) export class Panel { oven = inject(Injector).get(Oven); }`,
  'src/oven.ts': `import { inject, Injectable, signal } from '@angular/core'; import { map, of } from 'rxjs';
  @Injectable() export class Thermostat { degrees = signal(180); }
  @Injectable() export class Oven { heat() { return 180; } trays() { return of({ count: 1 }); } }
  @Injectable() export class Baker {
    private oven = inject(Oven); private thermostat = inject(Thermostat);
    heat() { return this.oven.heat().toFixed(0); }
    degrees() { return this.thermostat.degrees().toFixed(0); }
    trays() { return this.oven.trays().pipe(map(({ count }) => count.toFixed(0))); }
  }`,
};
const header = `import { TestBed } from '@angular/core/testing'; import { it, vi } from 'vitest';
import { Baker, Oven, Thermostat } from '../src/oven';`;
const bakes = (provider: string, call = 'heat()') =>
  `it('bakes', () => { TestBed.configureTestingModule({ providers: [Baker, ${provider}] }); TestBed.inject(Baker).${call}; });`;

libraryCases(
  'Angular, ng-mocks and Spectator',
  { header, files },
  {
    signals: `import { computed, signal } from '@angular/core';
      ${bakes(`{ provide: Thermostat, useValue: { degrees: signal(/*!*/'hot').asReadonly() } }`, 'degrees()')}
      ${bakes(`{ provide: Thermostat, useValue: { degrees: computed(() => /*!*/'hot') } }`, 'degrees()')}
      ${bakes(`{ provide: Thermostat, useValue: { degrees: signal(200) } }`, 'degrees()')}`,
    'a subject': `import { BehaviorSubject } from 'rxjs';
      ${bakes(`{ provide: Oven, useValue: { trays: () => new BehaviorSubject({ count: /*!*/'1' }).asObservable() } }`, 'trays().subscribe()')}`,
    "Angular's other exports keep their types": `import { ElementRef } from '@angular/core';
      ${bakes(`{ provide: ElementRef, useValue: { /*!*/focusOn: vi.fn() } }`)}`,
    'a component gets its injector from its element': `import { Injector } from '@angular/core'; import { Panel } from '../src/panel';
      it('shows', () => { TestBed.configureTestingModule({ providers: [{ provide: Injector, useValue: {} }] }); TestBed.createComponent(Panel); });`,
    useExisting: `class Cold { /*!*/preheat = vi.fn(); } ${bakes('Cold, { provide: Oven, useExisting: Cold }')}`,
    MockProvider: `import { MockProvider } from 'ng-mocks';
      ${bakes(`MockProvider(Oven, { heat: () => /*!*/'hot' } as any)`)}
      ${bakes(`MockProvider(Oven, () => ({ /*!*/preheat: vi.fn() }), 'useFactory')`)}
      ${bakes(`MockProvider(Oven, { preheat: vi.fn() }, 'useValue', true)`)}`,
    MockService: `import { MockService } from 'ng-mocks';
      MockService(Oven, { /*!*/preheat: vi.fn() } as any); MockService(Oven, 'oven'); MockService(Oven, { heat: () => 1 });`,
    MockBuilder: `import { MockBuilder } from 'ng-mocks';
      MockBuilder(Baker).keep(Thermostat).mock(Oven, { export: true }).mock(Oven, { /*!*/preheat: vi.fn() } as any);`,
    'MockInstance and ngMocks': `import { MockInstance, ngMocks } from 'ng-mocks';
      MockInstance(Oven, /*!*/'preheat' as any, vi.fn()); MockInstance(Oven, 'heat', () => 1);
      MockInstance(Oven, () => ({ /*!*/cool: vi.fn() }) as any); ngMocks.defaultMock(Oven, () => ({ /*!*/vent: vi.fn() }) as any);
      ngMocks.stubMember(ngMocks.get(Oven), /*!*/'grill' as any, vi.fn());`,
    Spectator: `import { createServiceFactory, createSpyObject, mockProvider } from '@ngneat/spectator';
      createSpyObject(Oven, { /*!*/preheat: vi.fn() } as any);
      ${bakes(`mockProvider(Oven, { heat: () => /*!*/'hot' })`)}
      const create = createServiceFactory({ service: Baker, mocks: [Oven] });
      it('is stubbed later', () => { const s = create(); s.inject(Oven).heat.andReturn(/*!*/'hot' as any); s.service.heat(); });`,
  },
);
