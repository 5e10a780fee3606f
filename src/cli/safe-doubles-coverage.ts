#!/usr/bin/env node
import { run } from './run';

void run(['coverage', ...process.argv.slice(2)]);
