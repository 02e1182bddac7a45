// Compiles each folder of assembly/ to WebAssembly. The compiler is slow to load, so what is unchanged is left alone.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

// Named indirectly, since their own types would put AssemblyScript's globals in place of Node's.
const COMPILER: string = 'assemblyscript/asc';
const OPTIMIZER: string = 'assemblyscript/binaryen';
interface Compiler {
  main(
    words: string[],
    options: { stderr: NodeJS.WriteStream; transforms: object[] },
  ): Promise<{ error: Error | null }>;
}
interface Optimizer {
  setAlwaysInlineMaxSize(size: number): void;
  setOptimizeLevel(level: number): void;
  setShrinkLevel(level: number): void;
}
interface Module {
  optimize(): void;
  runPasses(names: string[]): void;
}

/** In instructions: enough for what handles one field of a record. */
const LARGEST_INLINED = 400;

/** Node 20 inlines no WebAssembly, and AssemblyScript only tiny functions. Parsing SAM is a quarter faster inlined. */
async function loadInliner(): Promise<object> {
  const optimizer: Optimizer = (await import(OPTIMIZER)).default;
  return {
    afterCompile(module: Module): void {
      optimizer.setOptimizeLevel(3);
      optimizer.setShrinkLevel(0);
      module.optimize();
      optimizer.setAlwaysInlineMaxSize(LARGEST_INLINED);
      module.runPasses(['inlining-optimizing']);
    },
  };
}

function fingerprint(files: readonly string[]): string {
  return files.reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256')).digest('hex');
}

/** Modules import from each other, and share some constants with their hosts in src/. */
function listSources(): string[] {
  const own = readdirSync('assembly').flatMap((name) =>
    readdirSync(`assembly/${name}`).map((file) => `assembly/${name}/${file}`),
  );
  const imports = own.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/from '\.\.\/\.\.\/(src\/.*)'/g)]);
  return [...own, ...imports.map(([, path]) => `${path}.ts`), 'scripts/compile-assembly.ts'];
}

const current = fingerprint(listSources());
for (const name of readdirSync('assembly')) {
  const [output, stamp] = [`dist/wasm/${name}.wasm`, `build/${name}.wasm.sha256`];
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
  const { main }: Compiler = await import(COMPILER);
  const options = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];
  const words = [`assembly/${name}/index.ts`, '-o', output, ...options];
  const { error } = await main(words, { stderr: process.stderr, transforms: [await loadInliner()] });
  if (error) throw error;
  writeFileSync(stamp, current);
}
