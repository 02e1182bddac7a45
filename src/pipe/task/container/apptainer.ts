import type { Engine } from './engine.js';
import { withVariables } from './with-variables.js';

/** The two differ in their names alone. The tool runs as the user, and as a child of the command. */
export function apptainerEngine(name: 'apptainer' | 'singularity'): Engine {
  return {
    program: name,
    takes: ['folder', 'file', 'name'],
    separators: ',:',
    command({ program, image: { kind, location }, argv, variables, directory, mounts }) {
      const words = [
        // Without --no-eval a shell evaluates the variables, and a contig's name could run as code.
        ...[program, 'exec', '--cleanenv', '--no-eval', '--pwd', directory],
        ...mounts.flatMap((path) => ['--bind', path]),
        kind === 'name' && !location.includes('://') ? `docker://${location}` : location,
        ...argv,
      ];
      const copies = variables.map((variable) => [`${name.toUpperCase()}ENV_${variable}`, variable] as const);
      return { argv: withVariables(words, copies) };
    },
  };
}
