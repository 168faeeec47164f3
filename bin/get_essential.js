#!/usr/bin/env node
import { createRequire } from 'node:module';

await createRequire(import.meta.url)('../dist/command/launch.cjs')
  .loadCommand()
  .main('get_essential');
