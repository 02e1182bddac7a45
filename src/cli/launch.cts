// Starts the command line, or one of its workers, from the bundle that scripts/bundle.ts makes.
// Loading the same code as a hundred ES modules takes longer than many a whole command.
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

interface Bundle {
  startCommandLine(): void;
  startWorker(): void;
}

function readCompiledCode(): Buffer | undefined {
  try {
    return fs.readFileSync(path.join(__dirname, 'bundle.cache'));
  } catch {
    return undefined;
  }
}

function loadBundle(): Bundle {
  const filename = path.join(__dirname, 'bundle.js');
  // V8 sets aside compiled code that is from another of its versions, and compiles afresh.
  const script = new vm.Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData: readCompiledCode() });
  return script.runInThisContext()(require, __filename);
}

if (require.main === module) loadBundle().startWorker();
// The bundle requires dependencies that are ES modules, which Node 21 and the first releases of 22 can't do.
// And its stack traces name no source files.
else if (process.features.require_module && !process.env.LOCIFLOW_DEBUG) loadBundle().startCommandLine();
else import('./start.js').then(({ start }) => start());
