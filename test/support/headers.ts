export const SHOP = `import { Checkout, CardGateway, keep, open, pay, shut, type Gateway } from '../src/checkout';
import { Carrier, Warehouse, type Item } from '../src/warehouse';`;

export const VITEST = `import { beforeEach, describe, expect, it, vi, type Mock, type Mocked } from 'vitest';\n${SHOP}`;

/** For JavaScript files, and for cases that import a framework of their own. */
export const PLAIN = `import { Checkout, CardGateway, keep, open, pay } from '../src/checkout';
import { Warehouse } from '../src/warehouse';`;
