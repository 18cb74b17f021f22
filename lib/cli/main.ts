#!/usr/bin/env node
import { runProgram } from './program.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);
process.exitCode = await runProgram(process.argv.slice(2));
