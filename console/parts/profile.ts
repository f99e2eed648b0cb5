import type { Schemas } from '../api/client.ts';

type Profile = Schemas['ProfileReply'];

export const outputsOf = ({ adapters }: Profile): Schemas['OutputReply'][] =>
  adapters.flatMap(({ outputs }) => outputs);
