import { randomBytes } from 'node:crypto';
import type { Engine } from './engine.js';

export const DOCKER = createEngine('docker', () =>
  (process.getgroups?.() ?? []).map((group) => `--group-add=${group}`),
);

export const PODMAN = createEngine('podman', () => [
  // Removing a container would wait 10 s for it.
  '--stop-timeout=0',
  // SELinux would deny it the user's files, and labelling those anew would change them for good.
  '--security-opt=label=disable',
  // Root may not ask for this, and has no need to.
  ...(process.getuid?.() === 0 ? [] : ['--userns=keep-id']),
]);

function createEngine(name: string, ownOptions: () => string[]): Engine {
  return {
    program: name,
    takes: ['name'],
    separators: ',"\n',
    command({ program, image, argv, variables, directory, mounts }) {
      const container = `lociflow-${randomBytes(8).toString('hex')}`;
      return {
        argv: [
          // A log would be a second copy of all output, and an entry point would take the command for its arguments.
          ...[program, 'run', '--rm', '--interactive', `--name=${container}`, '--log-driver=none', '--entrypoint='],
          `--user=${process.getuid?.()}:${process.getgid?.()}`,
          ...ownOptions(),
          `--workdir=${directory}`,
          ...mounts.map((path) => `--mount=type=bind,source=${path},destination=${path}`),
          ...variables.map((variable) => `--env=${variable}`),
          image.location.replace(/^docker:\/\//, ''),
          ...argv,
        ],
        stop: [program, 'rm', '--force', container],
      };
    },
  };
}
