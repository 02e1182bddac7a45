#!/usr/bin/env node
const words = process.argv.slice(2);
const { main } = await import('../dist/cli/main.js');
// An open stdin or an idle thread must not keep the process, once its work is done.
process.exit(await main(words));
