#!/usr/bin/env node
// CommonJS, because Node starts it some milliseconds sooner than an ES module.
const { existsSync, writeSync } = require('node:fs');

if (process.argv.length === 3 && process.argv[2] === '--version') {
  writeSync(1, `${require('../package.json').version}\n`);
} else if (existsSync(`${__dirname}/../dist/cli/bundle.js`)) {
  require('../dist/cli/launch.cjs');
} else {
  writeSync(2, `lociflow: it is not built yet. Run \`npm install\` in ${require('node:path').dirname(__dirname)}\n`);
  process.exitCode = 1;
}
