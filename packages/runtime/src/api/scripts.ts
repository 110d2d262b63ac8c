export {
  defineScript,
  type ArgumentValues,
  type OptionValues,
  type Script,
  type ScriptArgument,
  type ScriptArguments,
  type ScriptOption,
  type ScriptOptions,
  type ScriptUsage,
} from '../scripts/script';
export type { ArtefactName, GeneratedFile, Output, Prompts, ScriptContext } from '../scripts/script-context';
