/** Parameters that several calls take. */
import Type, { type TSchema } from 'typebox';
import { FeatureLevel } from '../schema/mode.ts';

/** An optional parameter with a description of its own. */
export function option<T extends TSchema>(schema: T, description: string, example?: unknown): Type.TOptional<T> {
  const examples = example === undefined ? {} : { examples: [example] };
  return Type.Optional({ ...schema, description, ...examples }) as Type.TOptional<T>;
}

export function between(minimum: number, maximum: number): Type.TInteger {
  return Type.Integer({ minimum, maximum });
}

export const device = option(FeatureLevel, 'The feature level of a Direct3D device: stands for pConcernedDevice.');

export const label = option(Type.Array(Type.String()), '`key=value`. Repeatable: all must hold.');
