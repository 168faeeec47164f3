#!/usr/bin/env node
import { main } from '../dist/command/main.js';

await main('get_essential');
