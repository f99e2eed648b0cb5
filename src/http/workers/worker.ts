/** What a thread of the pool runs. */
import { Problem } from '../../problems.ts';
import { type Call, type Outcome, pack, unpack } from './messages.ts';

export default async function answer({ module, name, args }: Call): Promise<Outcome> {
  const { [name]: run } = await import(module);
  try {
    return { result: pack(run(...(unpack(args) as unknown[]))) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { reason: error.reason, message: error.message, extensions: error.extensions };
  }
}
