import Type from 'typebox';
import { choice, closed, Rate, uint } from '../../schema/mode.ts';
import { DEFAULT_ALIGN } from '../../streaming/advice/advice.ts';
import { MAX_CLIENTS } from '../../streaming/advice/clients.ts';
import type { Match } from '../../streaming/closest-match.ts';
import { TARGET_NAMES } from '../../targets/targets.ts';
import { Alternative, policyOptions } from './match.ts';
import { option } from './parameters.ts';

export const Target = choice('Target', TARGET_NAMES, 'A kind of file that adds modes to a host.');

export const AdviceQuery = closed({
  client: option(
    Type.Array(Type.String(), { maxItems: MAX_CLIENTS }),
    'An id of the catalogue or a screen such as `2556x1179@120`, with any weight after it, as `*340`. Repeatable. ' +
      'Default: the whole catalogue.',
    ['iphone-15-pro'],
  ),
  maxNewModes: option(uint(''), 'The most modes to add. Default: what the target safely holds, else all that help.'),
  target: option(Target, "Applies this target's rules and default budget.", 'idd-options'),
  maxWidth: option(policyOptions.maxWidth, "An encoder's limit. A wider client gets its own shape within it."),
  maxHeight: option(policyOptions.maxHeight, "An encoder's limit. A taller client gets its own shape within it."),
  align: option(
    policyOptions.align,
    `Sides must be multiples of this. Default: ${DEFAULT_ALIGN}, which encoders need.`,
  ),
  hdr: option(policyOptions.hdr, 'Stands in for a format, as in a match. It also says whether a fresh EDID has HDR.'),
});

const NewMode = closed(
  { width: uint('In pixels.', 1), height: uint('In pixels.', 1), refreshRate: Rate },
  { title: 'NewMode', description: 'A size and rate to add.' },
);

const ClientMatch = Type.Unsafe<Match | null>(
  closed(Alternative.properties, {
    title: 'ClientMatch',
    description: "A client's `streaming` match, or null where no mode serves it.",
    nullable: true,
  }),
);

const ClientAdvice = closed(
  {
    client: Type.String({ description: 'As it was given, without its weight.' }),
    now: ClientMatch,
    after: ClientMatch,
  },
  { title: 'ClientAdvice', description: 'What one client gets now, and once the modes are added.' },
);

const score = (description: string): Type.TNumber => Type.Number({ minimum: 0, maximum: 1, description });

export const Advice = closed(
  {
    add: Type.Array(NewMode, { description: 'In order of gain.' }),
    clients: Type.Array(ClientAdvice, { description: 'In the order given.' }),
    meanScore: closed(
      { now: score('With the modes that the output has.'), after: score('With the new ones too.') },
      { title: 'MeanScore', description: "The weighted mean of the clients' scores. No match counts as 0." },
    ),
    warnings: Type.Array(Type.String(), { description: 'What the target cannot hold, and what to beware of.' }),
  },
  { title: 'Advice', description: 'The modes to add to an output.' },
);
