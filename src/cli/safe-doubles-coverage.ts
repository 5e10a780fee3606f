#!/usr/bin/env node
import { run } from '../bundle';
import { tuneProcess } from './tune-process';

tuneProcess();
void run(['coverage', ...process.argv.slice(2)]);
