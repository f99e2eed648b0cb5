import { messageOf } from '../../problems.ts';

/** Wraps the import of a module that loads koffi, which is an optional dependency. */
export function needingKoffi<Module>(loading: Promise<Module>): Promise<Module> {
  return loading.catch((error: unknown) => {
    const cause = messageOf(error).split('\n')[0];
    throw new Error(`This needs koffi, which did not load (${cause}). Install with npm's --include=optional.`);
  });
}
