import { type Command, Option } from 'commander';
import { splitWords } from '../../model/split-words.js';
import { ENGINES } from '../../pipe/spec/runtime-settings.js';
import { memorySize } from './values.js';

export function addRuntimeOptions(command: Command): Command {
  return command
    .optionsGroup('Containers and memory:')
    .option(
      '--prefix <WORDS>',
      "put these before the command, such as 'conda run -n env' or nice; repeatable",
      (text, earlier: string[] = []) => [...earlier, ...splitWords(text, '--prefix')],
    )
    .option('--container <IMAGE>', 'run the tool in this image: a name, a file or a folder')
    .addOption(new Option('--engine <NAME>', 'what runs the image (default: one that is installed)').choices(ENGINES))
    .option('--memory <SIZE>', "what one chunk's tool needs, such as 4G; -j shrinks to fit", memorySize);
}
